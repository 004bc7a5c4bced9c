export { type Change, type Outcome, classifyPairs, isSameLanguage, lineBalance } from './classify-pairs';
export { type Candidate, findRenames, stemOf } from './find-renames';
export { pairFindings } from './pair-findings';
export type { ChangedFile, Version } from './spots';
