import type { RuleSight, ToolFinding } from '@nx-debt/core';
import type { Installed } from '../programs/installed';

/** How ESLint finds its config. Paths are from its working directory. */
export interface ConfigRequest {
  eslint: Installed;
  /** The config that the flags name, and whether ESLint then looks for no eslintrc beside it. */
  config?: { file: string; isAlone: boolean };
  hasEslintrc: boolean;
  /** No file is linted if this config ignores this folder. */
  outer?: { config: string; isFlat: boolean; folder: string };
  files: string[];
}

/** What ESLint's process reads on stdin to lint some files. It then prints ESLint's own report. */
export interface LintRequest extends ConfigRequest {
  /** The flags of its command line. */
  flags: string[];
  /** What the project's own lint is given. Without them, ESLint is given each file by its name. */
  operands?: string[];
  /** By path, the files to fix. The report then has their new text, and none is written. */
  fixes?: Record<string, FileToFix>;
}

/** Which findings ESLint is to fix in a file, in any of its passes. */
export interface FileToFix {
  /** Takes the place of what is on disk. */
  text: string;
  /** The chosen rules. A finding must pass each list of `codes`, and have each of the `levels`. */
  rules: { id: string; codes: string[][]; levels: string[]; isBlocker: boolean }[];
  /** The findings that the text is known to have. Those that are not asked for stay. */
  known: (Omit<ToolFinding, 'path'> & { isAsked: boolean })[];
}

/** What it reads in the workspace's root to tell the sight of each file instead. */
export interface SightRequest {
  asked: (ConfigRequest & {
    cwd: string;
    /** Its flags may have it lint a file that the config ignores. */
    takesIgnored: boolean;
  })[];
}

/** What the rules that are on for a file can see. A file that ESLint does not lint has null. */
export interface LintSight {
  sees: RuleSight[];
  /** Why they may see anything. */
  unknown?: string;
  /** Those of them that a preset's rule repeats. */
  checks?: string[];
  /** Without the project service: globs from the root of the tsconfigs that the parser is given, or none for the nearest. */
  tsconfigs?: string[];
}

export interface Sights {
  /** For each request, in the order of its files. */
  sights: (LintSight | null)[][];
}
