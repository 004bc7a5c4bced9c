import { toList } from '../../collections';
import { findPatternFrom } from '../../syntax';
import type { SyntaxPattern } from '../helper-types';
import type { Matcher } from './matcher';

export const from: Matcher<string> = {
  refines: 'pattern',
  prepare(packages, { pattern }) {
    const patterns = toList<SyntaxPattern>(pattern);
    return (file) => patterns.flatMap((it) => findPatternFrom(file, it, packages));
  },
};
