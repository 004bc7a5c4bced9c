import type { ESLintResult, FixedFile, Match, Notice, PolicyOrigin, RuleKind } from '@nx-debt/core';
import type { SerializedRules } from '../config/serialized-rules';

export interface BatchTask {
  paths: string[];
  /** The contents one after the other, and where each ends. */
  bytes: Buffer;
  ends: number[];
  /** The kind of rules to run; the tree rules of one kind of job; or one rule of one config. */
  rules: RuleKind | { source: string } | { folder: string; id: string };
  /** ESLint's result for each path, for the rules that get one. */
  lintResults?: (ESLintResult | undefined)[];
}

/** A batch whose contents the host reads, which spares sending them. `ends` are those that git's index expects. */
export interface DiskTask extends Omit<BatchTask, 'bytes'> {
  root: string;
}

/** For each file, the hash of its content before its result, and the four numbers of its `FileStat`. */
export interface DiskResults {
  results: string[];
  stats: Float64Array;
}

export interface FixTask {
  paths: string[];
  /** For each path: its content, the ids of the file rules to fix, and the fingerprints of the only findings to fix. */
  files: { bytes: Buffer; rules: string[]; only?: string[] }[];
  /** The folder of the config whose rules to take, if not that of each path. */
  folder?: string;
}

export interface PolicyTask {
  module: string;
  policy: PolicyOrigin;
  ids: string[];
}

/** What the rules made of one file. */
export interface FileResult {
  matches: Match[];
  notices?: Notice[];
  /** The rules used something that their hash does not cover, so this holds for this run alone. */
  isUncacheable?: true;
  /** In place of a result: the file rules that read other files, and so must run as tree rules. */
  readers?: string[];
}

/** Each task's input and result. A batch gives each file's FileResult as JSON, or '' for nothing. */
export interface Tasks {
  scanBatch(task: BatchTask): string[];
  /** Undefined if a file is not as expected. */
  scanDisk(task: DiskTask): DiskResults | undefined;
  fixBatch(task: FixTask): FixedFile[];
  scorePolicy(task: PolicyTask): [path: string, matches: Match[]][];
}

/** The first message to the host. Requests follow, and it answers them in any order. */
export interface HostStart {
  serialized: SerializedRules;
  /** A temporary tree or the workspace root, if the rules are to run with that as their working directory. */
  folder?: string;
}

export interface Request {
  id: number;
  name: keyof Tasks;
  task: unknown;
  /** How many files may still follow this task. */
  filesLeft: number;
}

export type Answer = { result: unknown } | { error: string; stack?: string };

export type Reply = Answer & { id: number; threads: number };

/** The descriptor on which a host that is about to die writes a `Fault`, as JSON. */
export const FAULT_DESCRIPTOR = 4;

export interface RuleCrash {
  problem: string;
  /** The rules that may be to blame, the likeliest first: a request's id, and indexes into the rule ids and its paths. */
  suspects: { request: number; rule: number; file: number }[];
}

const NOTHING: FileResult = { matches: [] };

export const toJson = (outcome: FileResult): string =>
  outcome.matches.length > 0 || outcome.notices || outcome.isUncacheable ? JSON.stringify(outcome) : '';

export const parseFileResult = (json: string): FileResult =>
  json === '' ? NOTHING : (JSON.parse(json) as FileResult);
