import { type Match, type PolicyOrigin, type RuleKind, decode } from '@nx-debt/core';

/** The slots of a task's shared state, through which a worker says what it is doing. */
export const SLOT = {
  /** Changes with every rule and file; 0 while none of the user's rules runs. */
  step: 0,
  file: 1,
  rule: 2,
  timeoutMs: 3,
  /** 1 for a step that reads many files, and so may use much memory. */
  isSlow: 4,
} as const;

export interface Envelope<T> {
  /** The recipe as JSON. It is shared, so that it is not copied with each task. */
  recipe: SharedArrayBuffer;
  /** Where the files lie: the workspace root, or a temporary tree. */
  folder: string;
  state: Int32Array;
  task: T;
}

/** An error that the user can mend is sent as its message. */
export type Reply = { result: unknown } | { error: string };

export interface BatchTask {
  paths: string[];
  /** The contents one after the other, and where each ends. */
  bytes: ArrayBuffer;
  ends: number[];
  /** The kind of rules to run, or one rule of one config. */
  rules: RuleKind | { folder: string; id: string };
}

export interface PolicyTask {
  module: string;
  policy: PolicyOrigin;
  ids: string[];
}

/** What the rules made of one file. */
export interface Outcome {
  matches: Match[];
  warning?: string;
}

/** Each task's input and result. A batch gives each file's Outcome as JSON, or '' for nothing. */
export interface Tasks {
  scanBatch(task: BatchTask): string[];
  scorePolicy(task: PolicyTask): [path: string, matches: Match[]][];
  isTypeAware(task: { paths: string[] }): boolean;
}

export function share(bytes: Buffer): SharedArrayBuffer {
  const shared = new SharedArrayBuffer(bytes.length);
  bytes.copy(Buffer.from(shared));
  return shared;
}

export function contentOf({ bytes, ends }: BatchTask, index: number): string | null {
  const start = ends[index - 1] ?? 0;
  return decode(Buffer.from(bytes, start, (ends[index] as number) - start));
}

const NOTHING: Outcome = { matches: [] };

export const toJson = (outcome: Outcome): string =>
  outcome.matches.length > 0 || outcome.warning ? JSON.stringify(outcome) : '';

export const parseOutcome = (json: string): Outcome =>
  json === '' ? NOTHING : (JSON.parse(json) as Outcome);
