import { toList } from '../../collections';
import { findPattern } from '../../syntax';
import type { SourceFile, SyntaxPattern } from '../helper-types';
import { countLines, indexLines } from '../lines';
import type { Place } from '../matches';
import type { Matcher } from './matcher';

function longNodes(file: SourceFile, patterns: SyntaxPattern[], limit: number): Place[] {
  const lines = indexLines(file.content);
  // A node that two patterns match is no longer for it.
  const places = new Map<string, Place>();
  for (const { offset, end } of patterns.flatMap((pattern) => findPattern(file, pattern))) {
    const count = lines.position(Math.max(offset, end - 1)).line - lines.position(offset).line + 1 - limit;
    if (count > 0) places.set(`${offset} ${end}`, { offset, end, count });
  }
  return [...places.values()];
}

export const maxLines: Matcher<number> = {
  refines: 'pattern',
  prepare([limit = Infinity], { pattern }) {
    const patterns = toList<SyntaxPattern>(pattern);
    return (file) => {
      const over = Math.max(0, countLines(file.content) - limit);
      // A file within the limit holds no node that is over it, so it is not parsed.
      return pattern === undefined || over === 0 ? over : longNodes(file, patterns, limit);
    };
  },
};
