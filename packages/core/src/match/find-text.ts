import type { TextPattern } from './helper-types';

const byIdentity = new WeakMap<RegExp, RegExp>();

/** A private global copy, so that the user's RegExp keeps no state and needs no `g`. V8 compiles each source once. */
function globalCopy(regex: RegExp): RegExp {
  let copy = byIdentity.get(regex);
  if (!copy) byIdentity.set(regex, (copy = new RegExp(regex.source, `${regex.flags.replace(/[gy]/g, '')}g`)));
  copy.lastIndex = 0;
  return copy;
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
