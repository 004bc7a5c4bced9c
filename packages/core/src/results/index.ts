import type { Check } from './check';
import type { Compare } from './compare';
import type { Walk } from './walk';

export type { Check } from './check';
export type { ChangedFinding, Compare, HiddenCause, HiddenFinding } from './compare';
export type * from './shared';
export type { Forecast, Walk, WalkRevision } from './walk';

export type Result = Check | Compare | Walk;

/** How many commits touched each path in the `days` before the report's revision. */
export interface Churn {
  days: number;
  commits: Record<string, number>;
}
