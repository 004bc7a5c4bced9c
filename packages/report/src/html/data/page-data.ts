import type { ChangedFinding, Check, Compare, RuleInfo, Skipped, Walk } from '@nx-debt/core';
import type { Steps } from './steps';

/** What the page embeds. Names are never object keys, so one like `__proto__` is only a value. */
export interface PageData {
  name?: string;
  revision: Check['revision'];
  rules: RuleInfo[];
  gate: { passed: boolean; reasons: string[] };
  warnings: string[];
  skipped: Skipped[];
  scannedFiles: number;
  snapshot?: Snapshot;
  history?: History;
  change?: Change;
}

/** `rule` is an index into the page's rules; `line` is 0 when the finding has no place. */
export type PackedFinding = [rule: number, line: number, count: number, score: number, message?: string];

/** `project` and `owners` are indexes into the snapshot's lists. */
type PackedFile = [
  path: string,
  project: number,
  owners: number[],
  commits: number,
  findings: PackedFinding[],
];

export interface Snapshot {
  score: number;
  ruleTotals: { count: number; score: number }[];
  /** Those with findings. */
  projects: string[];
  owners: string[];
  files: PackedFile[];
  filesWithFindings: number;
  ignored: { path: string; rule: string; line?: number }[];
  adoption: Check['adoption'];
  /** Absent without git. */
  churnDays?: number;
}

export interface PackedSeries {
  name: string;
  steps: Steps;
}

export type Split = 'rule' | 'project' | 'owner' | 'package';

export interface History extends Pick<Walk, 'forecast' | 'adoptionForecast' | 'historyEndsAt'> {
  hashes: string[];
  /** Empty where the name only repeats the hash. */
  names: string[];
  subjects: string[];
  /** Seconds since 1970. */
  times: number[];
  total: number[];
  splits: Record<Split, PackedSeries[]>;
  /** Percent done, by metric id. */
  adoption: PackedSeries[];
}

export type ChangeList = 'added' | 'fixed' | 'movedIntoScope' | 'movedOutOfScope' | 'ignored';
export type ChangeEntry = Omit<ChangedFinding, 'fingerprint' | 'column'>;

export interface Change extends Pick<
  Compare,
  'base' | 'head' | 'before' | 'after' | 'delta' | 'projects' | 'owners' | 'files' | 'configChanged'
> {
  lists: Record<ChangeList, ChangeEntry[]>;
}
