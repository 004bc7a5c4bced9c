import { biome } from './biome';
import { eslint } from './eslint';
import { knip } from './knip';
import { oxlint } from './oxlint';
import { stylelint } from './stylelint';

export { codeTest } from './code-test';
export { readCustom } from './read-custom';
export { readLines } from './read-lines';
export { readSarif } from './read-sarif';
export { toMatches } from './to-matches';
export type * from './tool';

/** The tools that a rule can name, beside TypeScript, which is no command but a rule source of its own. */
export const TOOLS = { eslint, oxlint, biome, stylelint, knip };

export const TOOL_NAMES = [...(Object.keys(TOOLS) as (keyof typeof TOOLS)[]), 'typescript' as const];
