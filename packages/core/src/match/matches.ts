import { hashText } from '../hash';
import { type Ignores, readIgnores } from './ignore-comments';
import { type Lines, byOffset, indexLines, lineKey } from './lines';

/** A finding before it is given a score. This is what the cache and the shards hold. */
export interface Match {
  rule: string;
  line?: number;
  column?: number;
  /** Where it ends, exclusive. Absent if only its start is known. */
  endLine?: number;
  endColumn?: number;
  /** 1 for a match with a place, but for a size limit: there it is the lines over the limit. */
  count: number;
  fingerprint: string;
  message?: string;
  /** Another tool's id of the rule that it broke. */
  code?: string;
  /** The rule counts the file once; the place is only its first occurrence. */
  once?: true;
  ignored?: true;
  /**
   * In a change: it can show that a finding is old, but is itself never counted as fixed, or as new. It may be set too
   * widely, since doubt can fail only a change that really adds debt.
   */
  isDoubtful?: true;
  /** The comment that ignores it gives a `-- reason`. */
  hasReason?: true;
  /** ESLint offers a fix for it. */
  fixable?: true;
}

export interface Place {
  offset: number;
  end?: number;
  count?: number;
  once?: boolean;
  message?: string;
  code?: string;
  fixable?: boolean;
}

/** Gathers the matches of one file. */
export class Matches {
  readonly list: Match[] = [];
  readonly content: string;
  readonly ignores: Ignores;
  readonly #path: string;
  // Most files have no match, so these are made with the first.
  #occurrences?: Map<string, number>;
  #lineHashes?: Map<number, string>;
  #lines?: Lines;

  /** No comment of ours hides a finding of a blocker. */
  constructor(path: string, content: string, isBlocker?: (rule: string) => boolean) {
    this.#path = path;
    const ignores = readIgnores(path, content);
    this.ignores = {
      ...ignores,
      at: (rule, line) =>
        ignores.comments.length > 0 && !isBlocker?.(rule) ? ignores.at(rule, line) : undefined,
    };
    this.content = this.ignores.content;
  }

  get lines(): Lines {
    return (this.#lines ??= indexLines(this.content));
  }

  /** Adds places, or a count for the file as a whole. */
  add(rule: string, found: Place[] | number): void {
    if (typeof found !== 'number') this.addPlaces(rule, found);
    else if (found > 0) this.addCount(rule, found);
  }

  addPlaces(rule: string, places: Place[]): void {
    for (const { offset, end, count = 1, once, message, code, fixable } of places.sort(byOffset)) {
      const { line, column } = this.lines.position(offset);
      const fingerprint = this.#fingerprint(rule, once ? '' : this.#lineHash(line), code);
      const match: Match = { rule, line, column, count, fingerprint };
      if (end !== undefined && end >= offset)
        ({ line: match.endLine, column: match.endColumn } = this.lines.position(end));
      if (message !== undefined) match.message = message;
      if (code !== undefined) match.code = code;
      if (once) match.once = true;
      if (fixable) match.fixable = true;
      const ignore = this.ignores.at(rule, line);
      if (ignore) match.ignored = true;
      if (ignore?.hasReason) match.hasReason = true;
      this.list.push(match);
    }
  }

  addCount(rule: string, count: number, message?: string, code?: string): void {
    // A tool's message may be worded anew on each run.
    const fingerprint = this.#fingerprint(rule, code === undefined ? (message ?? '') : '', code);
    const match: Match = { rule, count, fingerprint };
    if (message !== undefined) match.message = message;
    if (code !== undefined) match.code = code;
    this.list.push(match);
  }

  #lineHash(line: number): string {
    let hash = (this.#lineHashes ??= new Map()).get(line);
    if (hash === undefined) this.#lineHashes.set(line, (hash = hashText(lineKey(this.lines.text(line)))));
    return hash;
  }

  /** Leaves out the line number, so it survives shifts, and counts repeats, so it is unique. */
  #fingerprint(rule: string, text: string, code?: string): string {
    const key = code === undefined ? `${rule}\0${text}` : `${rule}\0${text}\0${code}`;
    const occurrence = (this.#occurrences ??= new Map()).get(key) ?? 0;
    this.#occurrences.set(key, occurrence + 1);
    return hashText(`${this.#path}\0${key}\0${occurrence}`);
  }
}
