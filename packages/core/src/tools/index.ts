import type { Rule } from '../config/rule';
import type { ToolConfig } from '../config/tool-schemas';
import { type DisableComment, OTHER_COMMENTS } from './comments';
import { TOOLS } from './named-tools';
import type { Reach, Tool } from './tool';

export { codeTest } from './code-test';
export { eslintFindings, eslintOperands } from './eslint';
export { type RuleSight, sightOfRule } from './eslint-sight';
export { findJson, isListWith } from './find-json';
export { TOOLS, toolCalled } from './named-tools';
export { readCustom } from './read-custom';
export { readLines, shownLines } from './read-lines';
export { readSarif } from './read-sarif';
export { type Silencer, silencersIn, silencersOf, withoutSilencers } from './silenced-lines';
export { toMatches } from './to-matches';
export * from './tool';
export { refusedArgument, refusedWord } from './writes';

/** How far a tool sees at most. */
export const reachOf = ({ name, reach }: ToolConfig): Reach =>
  reach ?? (name ? TOOLS[name].reach : 'workspace');

/** Undefined for a rule that runs no tool. */
export const reachOfRule = ({ tool, matchESLintRule }: Rule): Reach | undefined =>
  tool ? reachOf(tool) : matchESLintRule && TOOLS.eslint.reach;

/** A command may run any tool. */
const ALL_COMMENTS = [...Object.values(TOOLS).flatMap(({ comments }) => comments), ...OTHER_COMMENTS];

/** The comments that silence a rule's tool. */
export const commentsOf = ({ tool }: Rule): DisableComment[] =>
  !tool ? TOOLS.eslint.comments : tool.name ? TOOLS[tool.name].comments : ALL_COMMENTS;

/** Undefined unless the rule names its tool. */
export const toolOf = ({ tool }: Rule): Tool | undefined => tool?.name && TOOLS[tool.name];
