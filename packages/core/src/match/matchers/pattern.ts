import { findPattern, patternProblem } from '../../syntax';
import type { SyntaxPattern } from '../helper-types';
import type { Matcher } from './matcher';

export const pattern: Matcher<SyntaxPattern> = {
  prepare: (patterns) => (file) => patterns.flatMap((it) => findPattern(file, it)),
  problem: (value) => patternProblem(value),
};
