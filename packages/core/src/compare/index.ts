export {
  type ChangedFile,
  FileLines,
  OTHER_SIDE,
  type SideName,
  type UnseenMatch,
  type Version,
} from './changed-file';
export { changedLines, lineFollower } from './changed-lines';
export type { Change } from './classify-pairs';
export { findChanges } from './find-changes';
export { type Candidate, findRenames, stemOf } from './find-renames';
export { joinSettings } from './join-settings';
export type { SideFinding } from './side-findings';
export { asHandWritten, isGenerated } from '../syntax/source/is-generated';
