import type { DisableComment } from './comments';

/** A finding as a tool reports it. Lines and columns count from 1. */
export interface ToolFinding {
  /** Absolute, or from the folder in which the tool ran. */
  path: string;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  code?: string;
  message?: string;
  /** What the tool calls it, such as `error` or `warning`. */
  level?: string;
}

export interface Reported extends ToolFinding {
  /** ESLint offers a fix for it. */
  fixable?: boolean;
  /** Another reading of the path, for a format whose writers disagree on how to spell one. */
  otherPath?: string;
  /** The tool could not parse the file or gave up on it, so its other findings there may be missing. */
  isFatal?: boolean;
}

export interface Report {
  findings: Reported[];
  /** All the files that it looked at, if it says. */
  files?: string[];
  /** Why its findings cannot be trusted, although the tool went on to its end. */
  trouble?: string;
  warning?: string;
  exitCode?: number;
  /** What a column counts; UTF-16 units by default. */
  columns?: 'bytes' | 'codePoints';
}

export interface Printed {
  stdout: string;
  stderr: string;
}

/** What a finding can depend on: its file; its project; those and the projects that it uses; or everything. */
export const REACHES = ['file', 'project', 'dependencies', 'workspace'] as const;
export type Reach = (typeof REACHES)[number];

/** All that is known of a tool from npm. The engine finds it, runs it on a tree and caches what it found. */
export interface Tool {
  package: string;
  /** The kind of process that runs it. A `command` only prints a report; the others also say what they read. */
  runner: 'command' | 'eslint' | 'typescript';
  /** How far it sees at most. */
  reach: Reach;
  /** Whether installed packages can change its findings, or what its arguments or settings say if so. True by default. */
  seesPackages?: boolean | RegExp;
  /** The files whose content it may read. Of all others, only their paths count. */
  reads?: RegExp;
  /** The names of the files that hold its rule settings, and the keys of package.json that do. */
  settings: RegExp;
  manifestKeys?: string[];
  comments: DisableComment[];
  /** Most of its findings are fixed in another file, as an unused export is by an import, so that needs no proof. */
  fixesFromAfar?: boolean;
  /**
   * The findings that settings rightly answer by stating a fact about new code, such as a global or an entry file.
   * `rest` is all else in a settings file that could silence them.
   */
  facts?: { codes: RegExp; rest(this: void, text: string): string };
  /** The name of the file through which it hides old findings. */
  suppressions?: RegExp;
  /** The variables that switch off the suppression files of its add-ons. */
  env?: Record<string, string>;
  /** The names of the files in which an add-on lists old findings as settings, so that they cannot be switched off. */
  baselines?: RegExp;
  /** Its own flags that write a file or leave findings out, besides those that many tools have. */
  refuses?: RegExp;
  /** Finds in a settings file what may read any file, such as a plugin of unknown sight. */
  unknownIn?: RegExp;
  /** It may read types, so tsconfigs are among its settings. */
  readsTsconfigs?: boolean;
}

/** A tool that is started with arguments, and prints a report. */
export interface CommandTool extends Tool {
  /** Its command line, given the user's own arguments. `folders` narrow it, unless those name files. */
  args(own: string[], folders?: string[]): string[];
  /** The flag with which it accepts that there is no file to check, as there may be none in an earlier revision. */
  allowEmpty?: string;
  /** Which files it judges, if its report does not say. Another run may list them, with `args` made from the first's. */
  judges?: { args(this: void, judging: string[]): string[]; read(stdout: string): string[] | undefined };
  /** A key of its config that makes it fix what it finds, and the arguments that print a folder's config as JSON. */
  fixKey?: { name: string; args(this: void, judging: string[], folder: string): string[] };
  /** Throws if what was printed is no report. */
  read(printed: Printed): Report;
}
