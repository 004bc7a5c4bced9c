export type { Change, Outcome } from './classify-pairs';
export { findChanges, languageOf } from './find-changes';
export { type Candidate, findRenames, stemOf } from './find-renames';
export type { ChangedFile, Version } from './spots';
