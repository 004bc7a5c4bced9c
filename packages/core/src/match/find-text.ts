import type { TextPattern } from './helper-types';

const MAX_COPIES = 1000;
const copies = new Map<string, { flags: string; copy: RegExp }>();

/** A private global copy, so that the user's RegExp keeps no state and needs no `g`. A literal in a rule is a new object on each call. */
function globalCopy({ source, flags }: RegExp): RegExp {
  let known = copies.get(source);
  if (known?.flags !== flags) {
    if (copies.size >= MAX_COPIES) copies.clear();
    copies.set(source, (known = { flags, copy: new RegExp(source, `${flags.replace(/[gy]/g, '')}g`) }));
  }
  known.copy.lastIndex = 0;
  return known.copy;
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
  const regex = globalCopy(pattern);
  for (let match = regex.exec(content); match; match = regex.exec(content)) {
    if (offsets.push(match.index) >= most) break;
    if (match[0] === '') regex.lastIndex += (content.codePointAt(regex.lastIndex) ?? 0) > 0xffff ? 2 : 1;
  }
  return offsets;
}
