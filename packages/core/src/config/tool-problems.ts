import { TOOLS, refusedArgument } from '../tools';
import type { ToolConfig, ToolRuleConfig } from './tool-schemas';

function* keyProblems(tool: ToolConfig): Generator<string> {
  const { name, command, format, args = [] } = tool;
  if ((name === undefined) === (command === undefined)) return yield 'give either "name" or "command".';
  const foreign: (keyof ToolConfig)[] =
    name === 'typescript'
      ? ['format', 'args']
      : name
        ? ['format', 'projects', 'compilerOptions']
        : ['args', 'projects', 'compilerOptions'];
  for (const key of foreign)
    if (tool[key] !== undefined) yield `"${key}" does not go with ${name ?? '"command"'}.`;
  if (command && !command[0]) yield '"command" needs a program, as in ["ruff", "check"].';
  if (tool.prepare && !tool.prepare[0]) yield '"prepare" needs a program, as in ["npm", "ci"].';
  if (tool.prepareWhen && !tool.prepare) yield '"prepareWhen" needs a "prepare" to run.';
  if (command && !format) yield 'a command needs a "format": "sarif", "lines" or a function.';
  const flag = name && refusedArgument(TOOLS[name], args);
  if (flag) yield `remove ${flag} from "args". nx-debt only reads a tool's findings, and all of them.`;
}

export function* toolProblems({ tool, examples }: ToolRuleConfig): Generator<{ key: string; text: string }> {
  if (tool && examples)
    yield { key: 'examples', text: 'a tool runs on a whole tree, so its rule can have none.' };
  if (typeof tool === 'object') for (const text of keyProblems(tool)) yield { key: 'tool', text };
}
