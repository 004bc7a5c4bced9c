export type { Config, FailOn, RuleConfig } from './config/schema';
export { decode } from './decode';
export { DebtError, messageOf } from './errors';
export type * from './match/helper-types';
export type * from './results';
export type * from './policy-types';
