export { adoptionOf, pathAdoptions } from './adoption';
export { addTo, byText, groupBy, round, scoreOf, sum, toList, worstFirst } from './collections';
export * from './compare';
export { CONFIG_NAMES, isConfigPath } from './config/config-names';
export { judgeIdleRules } from './config/idle-rules';
export { type PolicyOrigin, type Rule, type RuleFields, finishRule, isBlocker } from './config/rule';
export type { RuleConfig } from './config/rule-schemas';
export type { Config, FailOn, WalkConfig } from './config/schema';
export * from './config/ruleset';
export * from './config/scope';
export type { JobKind } from './config/job-kinds';
export type { ToolConfig } from './config/tool-schemas';
export { toRegExp } from './config/values';
export { countDependents } from './count-dependents';
export { decode, isMisread, withLf } from './decode';
export { DebtError, messageOf } from './errors';
export { type Counted, byPosition, describeCount, isSize, toFinding } from './findings';
export * from './fix';
export { type Unread, canFailCheck, checkGate, mayFindIn } from './gate/check-gate';
export { acceptLines, readAccepted } from './gate/accept';
export { isUnderBudget } from './gate/budgets';
export { type GateInput, type Scored, compareGate, isStrictAt } from './gate/compare-gate';
export { type Gated, plural, toGate } from './gate/gated';
export { type PathTest, excluding, including } from './globs';
export { hashBytes, hashBytesToBigInt, hashText, hashToBigInt, loadHasher } from './hash';
export { adoptionForecast, forecast } from './history/forecast';
export { familyOf, isStylesheet, mayHoldText } from './languages';
export * from './limits';
export type * from './match/helper-types';
export { type Lines, countLines, indexLines } from './match/lines';
export { matchFile } from './match/match-file';
export { DECLARED_KEYS } from './match/matchers';
export { type Match, Matches } from './match/matches';
export { type Notice, describeNotices } from './match/notices';
export * from './owners';
export * from './paths';
export type * from './policy-types';
export { SAME_CHECKS } from './presets/same-checks';
export { PRESET_FILES, PRESET_NAMES, choosePresets, loadPreset } from './presets';
export * from './projects';
export type * from './results';
export { someOf } from './some-of';
export { didYouMean } from './suggest';
export { importedSpecifiers, scriptTexts } from './syntax';
export * from './tools';
export { type Measured, amountIn } from './tools/amount';
export { totalsByCode } from './totals-by-code';

/** Throws an error that lists everything wrong with a config file. Loads zod, which a warm run does without. */
export async function validateConfig(file: string, config: unknown): Promise<void> {
  (await import('./config/validate')).validateConfig(file, config);
}

type IgnoreComment = typeof import('./syntax/ignore-comment').ignoreComment;

/** The comment that ignores a finding, and where to put it. Loads the parser. */
export async function ignoreComment(...args: Parameters<IgnoreComment>): Promise<ReturnType<IgnoreComment>> {
  return (await import('./syntax/ignore-comment')).ignoreComment(...args);
}
