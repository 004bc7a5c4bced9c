import type { Reported } from '@nx-debt/core';

/** What the compiler's process reads on stdin. It runs in the checkout, and paths are from there. */
export interface CheckRequest {
  typescript: { folder: string; version: string };
  projects: ProjectRequest[];
}

export interface ProjectRequest {
  tsconfig: string;
  compilerOptions: Record<string, unknown>;
  /** Takes the place of its own. */
  exclude?: string[];
  /** Where the compiler may keep its incremental state. */
  stateFile?: string;
}

/** What it prints for each project, as one JSON list. */
export interface ProjectResult {
  hasFiles: boolean;
  findings: Reported[];
  /** The files with a syntax error, which may keep the compiler from seeing others. */
  unparsed: string[];
  /** The workspace's files that the compiler read. */
  read: string[];
  /** Those of them in which it looks for type errors. */
  checked: string[];
  /** Stands for how strictly it does. */
  checks: string;
}

export interface Diagnostic {
  code: number;
  message: string;
  file?: string;
  /** Offsets in the file's text. */
  start?: number;
  end?: number;
}

/** One way to call one generation of the compiler. All paths are absolute. */
export type Compile = (project: {
  tsconfig: string;
  /** Takes the place of the tsconfig's text. */
  text: string;
  stateFile?: string;
  onRead(path: string): void;
}) => {
  hasFiles: boolean;
  config: Diagnostic[];
  program: Diagnostic[];
  syntax: Diagnostic[];
  code: Diagnostic[];
};
