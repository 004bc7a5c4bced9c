import { DebtError, TOOLS, type Tool } from '@nx-debt/core';
import { findInstalled } from './installed';
import { type Program, configArguments, showLine } from './program';

/** A tool of the table, from the user's own installation. */
export function namedProgram(name: keyof typeof TOOLS, own: string[], cwd: string): Program {
  const tool: Tool = TOOLS[name];
  const installed = findInstalled(tool.package, cwd);
  if (!installed) {
    throw new DebtError(
      `\`${showLine([name, ...tool.args(own, Infinity)])}\` cannot run: ${tool.package} is not installed. Run \`npm install --save-dev ${tool.package}\`.`,
    );
  }
  const args = tool.args(own, parseInt(installed.version));
  return {
    ...tool,
    name,
    version: installed.version,
    line: [process.execPath, installed.bin, ...args],
    shown: showLine([name, ...args]),
    isConfig: (path) => tool.settings.test(path),
    named: configArguments(own),
  };
}
