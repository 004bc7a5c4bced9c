import { DebtError, toList, toRegExp } from '@nx-debt/core';
import type { Finding } from '../policy';
import { type Globs, listFiles } from './list-files';
import type { Sources } from './sources';

type Pattern = string | RegExp;

export interface RegExpScanner {
  scan(root: string, globs: Globs, excludedFiles: Globs, regExp: Pattern | Pattern[]): Finding[];
}

export function regExpsOf(patterns: unknown): RegExp[] {
  return toList(patterns ?? '').map((pattern) => {
    if (pattern && (typeof pattern === 'string' || pattern instanceof RegExp)) return toRegExp(pattern);
    throw new DebtError(
      `${JSON.stringify(pattern)} is no regular expression. Write '/source/flags', in quotes.`,
    );
  });
}

/** Always a copy, so that a `lastIndex` which the rule left does not count. */
export const everyMatchOf = ({ source, flags }: RegExp): RegExp =>
  new RegExp(source, `${flags.replace('g', '')}g`);

export function createRegExpScanner(sources: Sources): RegExpScanner {
  function scanFile(file: string, regExp: RegExp): Finding[] {
    const findings: Finding[] = [];
    for (const match of sources.text(file)?.matchAll(everyMatchOf(regExp)) ?? []) {
      findings.push({ file, text: match[0], ...sources.position(file, match.index) });
      if (!regExp.global) break;
    }
    return findings;
  }
  return {
    scan(root, globs, excludedFiles, regExp) {
      const regExps = regExpsOf(regExp);
      const files = listFiles(root, globs, excludedFiles);
      return regExps.flatMap((it) => files.flatMap((file) => scanFile(file, it)));
    },
  };
}
