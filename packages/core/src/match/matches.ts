import { hashText } from '../hash';
import { readIgnores } from './ignore-comments';
import { type Lines, indexLines, lineKey } from './lines';

/** A finding before it is given a score. This is what the cache and the shards hold. */
export interface Match {
  rule: string;
  line?: number;
  column?: number;
  count: number;
  fingerprint: string;
  message?: string;
  /** The rule counts the file once; the place is only its first occurrence. */
  once?: true;
  ignored?: true;
}

export interface Place {
  offset: number;
  once?: boolean;
  message?: string;
}

/** Gathers the matches of one file. */
export class Matches {
  readonly list: Match[] = [];
  readonly content: string;
  readonly #path: string;
  readonly #ignoredAt: ReadonlyMap<number, string[]>;
  // Most files have no match, so these are made with the first.
  #occurrences?: Map<string, number>;
  #lineHashes?: Map<number, string>;
  #lines?: Lines;

  constructor(path: string, content: string) {
    this.#path = path;
    ({ content: this.content, rulesAt: this.#ignoredAt } = readIgnores(content));
  }

  get lines(): Lines {
    return (this.#lines ??= indexLines(this.content));
  }

  addPlaces(rule: string, places: Place[]): void {
    for (const { offset, once, message } of places.sort((a, b) => a.offset - b.offset)) {
      const { line, column } = this.lines.position(offset);
      const fingerprint = this.#fingerprint(rule, once ? '' : this.#lineHash(line));
      const match: Match = { rule, line, column, count: 1, fingerprint };
      if (message !== undefined) match.message = message;
      if (once) match.once = true;
      if (this.#ignoredAt.get(line)?.includes(rule)) match.ignored = true;
      this.list.push(match);
    }
  }

  addCount(rule: string, count: number, message?: string): void {
    const fingerprint = this.#fingerprint(rule, message ?? '');
    this.list.push(
      message === undefined ? { rule, count, fingerprint } : { rule, count, fingerprint, message },
    );
  }

  #lineHash(line: number): string {
    let hash = (this.#lineHashes ??= new Map()).get(line);
    if (hash === undefined) this.#lineHashes.set(line, (hash = hashText(lineKey(this.lines.text(line)))));
    return hash;
  }

  /** Leaves out the line number, so it survives shifts, and counts repeats, so it is unique. */
  #fingerprint(rule: string, text: string): string {
    const key = `${rule}\0${text}`;
    const occurrence = (this.#occurrences ??= new Map()).get(key) ?? 0;
    this.#occurrences.set(key, occurrence + 1);
    return hashText(`${this.#path}\0${key}\0${occurrence}`);
  }
}
