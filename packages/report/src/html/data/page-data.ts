import type {
  ChangedFinding,
  Check,
  CodeHost,
  Compare,
  Gate,
  HiddenCause,
  HiddenFinding,
  RuleInfo,
  Skipped,
  Walk,
} from '@nx-debt/core';
import type { Steps } from './steps';

/** What the page embeds. Names are never object keys, so one like `__proto__` is only a value. */
export interface PageData {
  name?: string;
  repository?: Repository;
  revision: Check['revision'];
  rules: RuleInfo[];
  gate: Pick<Gate, 'passed' | 'failures'>;
  warnings: string[];
  skipped: Skipped[];
  scannedFiles: number;
  snapshot?: Snapshot;
  history?: History;
  change?: Change;
}

export interface Repository {
  name: string;
  host?: CodeHost;
  /** The workspace root, from the repository's. */
  workspace: string;
  /** Their lines are in no commit, so they get no link. */
  uncommitted: string[];
}

/** `rule` is an index into the page's rules and the last three into the snapshot's texts. `line` is 0 for the whole file. */
export type PackedFinding = [
  rule: number,
  line: number,
  count: number,
  score: number,
  source: number,
  message?: number,
  code?: number,
];

/** `project` and `owners` are indexes into the snapshot's lists. */
type PackedFile = [
  path: string,
  project: number,
  owners: number[],
  commits: number,
  findings: PackedFinding[],
];

export interface ProjectTotal {
  name: string;
  score: number;
  lines?: number;
  dependents?: number;
}

export interface Snapshot {
  score: number;
  ruleTotals: { count: number; score: number }[];
  /** Those with findings. */
  projects: string[];
  projectTotals: ProjectTotal[];
  owners: string[];
  /** Each line of code, message and tool's code once. The first is empty, for a finding without one. */
  texts: string[];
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
  /** The line's steps at the revisions where the tracking of a rule starts. */
  starts?: [index: number, step: number][];
}

export type Split = 'rule' | 'project' | 'owner' | 'package';

/** A commit that moved the score, between the revision at `index` and the one before. */
export interface PackedCommit {
  index: number;
  hash: string;
  subject: string;
  total: number;
  splits: Partial<Record<Split, [name: string, change: number][]>>;
}

export interface History extends Pick<Walk, 'by' | 'forecast' | 'adoptionForecast' | 'historyEndsAt'> {
  hashes: string[];
  /** Empty where the name only repeats the hash. */
  names: string[];
  subjects: string[];
  /** Seconds since 1970. */
  times: number[];
  total: number[];
  /** How many commits each revision stands for; 0 where that is not known. */
  commitCounts: number[];
  commits: PackedCommit[];
  /** The revisions that stand for commits which were not scored one by one. */
  unexamined: number[];
  splits: Record<Split, PackedSeries[]>;
  /** Percent done, by metric id. */
  adoption: PackedSeries[];
}

export type ChangeList = 'added' | 'accepted' | 'fixed' | 'movedIntoScope' | HiddenCause;
export type ChangeEntry = Omit<ChangedFinding, 'fingerprint' | 'column'> &
  Partial<Pick<HiddenFinding, 'isNew' | 'hasReason' | 'reason'>>;

export interface Change extends Pick<
  Compare,
  | 'base'
  | 'head'
  | 'before'
  | 'after'
  | 'delta'
  | 'projects'
  | 'owners'
  | 'files'
  | 'configChanged'
  | 'toolSettingsChanged'
  | 'switchedOn'
> {
  lists: Record<ChangeList, ChangeEntry[]>;
}
