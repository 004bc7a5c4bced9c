import type { Reach } from '@nx-debt/core';
import type { Installed } from '../programs/installed';

/** What ESLint's process reads on stdin. Paths are from its working directory. */
export interface LintRequest {
  eslint: Installed;
  /** The flags of its command line. */
  flags: string[];
  /** The config that the flags name, and whether ESLint then looks for no eslintrc beside it. */
  config?: { file: string; isAlone: boolean };
  hasEslintrc: boolean;
  /** No file is linted if this config ignores this folder. */
  outer?: { config: string; isFlat: boolean; folder: string };
  /** What the project's own lint is given. Without them, ESLint is given each file by its name. */
  operands?: string[];
  files: string[];
  /** The files whose reach is to be told. Those that are optional are linted only if they see past themselves. */
  unknown: string[];
  optional: string[];
}

/** A file that ESLint does not lint has no reach. */
export type LintReach = Reach | 'none';

/** What it prints on a line of its own, before ESLint's report. */
export interface Reaches {
  reaches: Record<string, LintReach>;
}
