import { DebtError, toList, toRegExp } from '@nx-debt/core';
import type { Finding } from '../policy';
import { type Globs, listFiles } from './list-files';
import type { Sources } from './sources';

type Pattern = string | RegExp;

export interface RegExpScanner {
  scan(root: string, globs: Globs, excludedFiles: Globs, regExp: Pattern | Pattern[]): Finding[];
}

function everyMatchOf(pattern: Pattern): RegExp {
  if (!pattern || !(typeof pattern === 'string' || pattern instanceof RegExp))
    throw new DebtError(
      `${JSON.stringify(pattern)} is no regular expression. Write '/source/flags', in quotes.`,
    );
  const { source, flags } = toRegExp(pattern);
  return new RegExp(source, `${flags.replace('g', '')}g`);
}

export function createRegExpScanner(sources: Sources): RegExpScanner {
  const scanFile = (file: string, regExp: RegExp): Finding[] =>
    Array.from(sources.text(file)?.matchAll(regExp) ?? [], (match) => ({
      file,
      text: match[0],
      ...sources.position(file, match.index),
    }));
  return {
    scan(root, globs, excludedFiles, regExp) {
      const regExps = toList<Pattern>(regExp ?? '').map(everyMatchOf);
      const files = listFiles(root, globs, excludedFiles);
      return regExps.flatMap((it) => files.flatMap((file) => scanFile(file, it)));
    },
  };
}
