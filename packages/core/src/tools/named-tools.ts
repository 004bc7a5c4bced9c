import { biome } from './biome';
import { eslint } from './eslint';
import { knip } from './knip';
import { oxlint } from './oxlint';
import { stylelint } from './stylelint';
import type { Tool } from './tool';
import { typescript } from './typescript';

/** The tools that a rule can name. */
export const TOOLS = { eslint, oxlint, biome, stylelint, knip, typescript };

export const TOOL_NAMES = Object.keys(TOOLS) as (keyof typeof TOOLS)[];

/** The tool that a word of a command starts, as in `eslint`, `node_modules/.bin/knip` or `oxlint@1`. */
export function toolCalled(word: string): Tool | undefined {
  const called = /([^\\/]*?)(\.([cm]?js|cmd)|@[^/]*)?$/.exec(word)?.[1];
  const name = TOOL_NAMES.find((it) => it === called);
  return name && TOOLS[name];
}
