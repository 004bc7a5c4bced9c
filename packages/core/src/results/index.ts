import type { Check } from './check';
import type { Compare } from './compare';
import type { Walk } from './walk';

export type { Check } from './check';
export type { AcceptedFinding, ChangedFinding, Compare, HiddenCause, HiddenFinding } from './compare';
export type { Fix } from './fix';
export type * from './page-details';
export type * from './shared';
export type { Forecast, Walk, WalkCommit, WalkRevision } from './walk';

export type Result = Check | Compare | Walk;
