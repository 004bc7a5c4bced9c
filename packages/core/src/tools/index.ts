import type { Rule } from '../config/rule';
import type { ToolConfig } from '../config/tool-schemas';
import { biome } from './biome';
import { type DisableComment, OTHER_COMMENTS } from './comments';
import { eslint } from './eslint';
import { knip } from './knip';
import { oxlint } from './oxlint';
import { stylelint } from './stylelint';
import type { Reach, Tool } from './tool';
import { typescript } from './typescript';

export { codeTest } from './code-test';
export { eslintFindings, eslintOperands, eslintReach, eslintSeesAll } from './eslint';
export { findJson, isListWith } from './find-json';
export { readCustom } from './read-custom';
export { readLines, shownLines } from './read-lines';
export { readSarif } from './read-sarif';
export { type Silencer, silencersIn, silencersOf, withoutSilencers } from './silenced-lines';
export { toMatches } from './to-matches';
export * from './tool';
export { refusedArgument, refusedWord } from './writes';

/** The tools that a rule can name. */
export const TOOLS = { eslint, oxlint, biome, stylelint, knip, typescript };

export const TOOL_NAMES = Object.keys(TOOLS) as (keyof typeof TOOLS)[];

/** The tool that a word of a command starts, as in `eslint`, `node_modules/.bin/knip` or `oxlint@1`. */
export function toolCalled(word: string): Tool | undefined {
  const called = /([^\\/]*?)(\.([cm]?js|cmd)|@[^/]*)?$/.exec(word)?.[1];
  const name = TOOL_NAMES.find((it) => it === called);
  return name && TOOLS[name];
}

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
