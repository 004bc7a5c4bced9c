import { toList } from '../../collections';
import { findPattern, forFiles, patternProblem } from '../../syntax';
import type { SourceFile, SyntaxPattern } from '../helper-types';
import type { Matcher } from './matcher';

export const pattern: Matcher<SyntaxPattern> = {
  prepare(written, { include }) {
    const patterns = written.map((it) => forFiles(it, toList(include)));
    return Object.assign((file: SourceFile) => patterns.flatMap((it) => findPattern(file, it)), { patterns });
  },
  problem: (value) => patternProblem(value),
};
