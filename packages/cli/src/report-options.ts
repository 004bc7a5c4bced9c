import type { CheckOptions, CompareOptions, FixOptions, WalkOptions } from '@nx-debt/engine';
import type { Format } from '@nx-debt/report';

export interface OutputOptions {
  /** `standard` by default; `format` is the same. */
  reportFormat?: Format;
  format?: Format;
  /** Write the report to this file, from `cwd`. */
  output?: string;
  /** Lift the cuts that keep a terminal report short. */
  all?: boolean;
  /** `false` leaves source code out of the dashboard, and so does `noCode`. */
  code?: CheckOptions['code'];
  noCode?: boolean;
}

export type ReportCommand = 'check' | 'compare' | 'walk' | 'report';

export interface ReportOptions extends OutputOptions, CheckOptions, CompareOptions, FixOptions, WalkOptions {
  /** For `report`: shard files or folders. */
  shards?: string[];
  /** For `walk`: open the dashboard. */
  openReport?: boolean;
  /** For debt-collector's `compare`. */
  htmlReport?: boolean;
  /** For `fix`, and for Grunt's `--no-write`, which writes no file, not even the cache. */
  dryRun?: boolean;
}

export const formatOf = ({ reportFormat, format }: OutputOptions): Format =>
  reportFormat ?? format ?? 'standard';
