import type { TextPattern } from './helper-types';
import { neededTexts } from './needed-texts';

interface Prepared {
  flags: string;
  /** A private global copy, so that the user's RegExp keeps no state and needs no `g`. */
  regex: RegExp;
  needed?: string[];
}

const MAX_PREPARED = 1000;
/** By source, since a literal in a rule is a new object on each call. */
const prepared = new Map<string, Prepared>();

function prepare({ source, flags }: RegExp): Prepared {
  let known = prepared.get(source);
  if (known?.flags !== flags) {
    if (prepared.size >= MAX_PREPARED) prepared.clear();
    const regex = new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
    prepared.set(source, (known = { flags, regex, needed: neededTexts(source, flags) }));
  }
  return known;
}

/** The offsets at which a pattern occurs, without overlaps, up to `most` of them. */
export function findText(content: string, pattern: TextPattern, most = Infinity): number[] {
  const offsets: number[] = [];
  if (typeof pattern === 'string' && pattern !== '') {
    for (let at = content.indexOf(pattern); at !== -1; at = content.indexOf(pattern, at + pattern.length)) {
      if (offsets.push(at) >= most) break;
    }
    return offsets;
  }
  if (typeof pattern !== 'object' || typeof pattern?.source !== 'string') {
    throw new TypeError(
      `a pattern must be a RegExp or a string that is not empty, got ${JSON.stringify(pattern)}`,
    );
  }
  const { regex, needed } = prepare(pattern);
  if (needed && !needed.some((text) => content.includes(text))) return offsets;
  regex.lastIndex = 0;
  for (let match = regex.exec(content); match; match = regex.exec(content)) {
    if (offsets.push(match.index) >= most) break;
    if (match[0] === '') regex.lastIndex += (content.codePointAt(regex.lastIndex) ?? 0) > 0xffff ? 2 : 1;
  }
  return offsets;
}
