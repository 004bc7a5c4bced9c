import { type CommandTool, DebtError } from '@nx-debt/core';
import type { Installed } from './installed';
import { type Program, configArguments, showLine } from './program';

export const notInstalled = (name: string, tool: CommandTool, own: string[]): DebtError =>
  new DebtError(
    `\`${showLine([name, ...tool.args(own)])}\` cannot run: ${tool.package} is not installed. Run \`npm install --save-dev ${tool.package}\`.`,
  );

/** A tool of the table, from the user's own installation. */
export const namedProgram = (
  name: string,
  tool: CommandTool,
  own: string[],
  installed: Installed,
): Program => ({
  ...tool,
  name,
  version: installed.version,
  line: (paths) => [process.execPath, installed.bin, ...tool.args(own, paths)],
  shown: showLine([name, ...tool.args(own)]),
  isConfig: (path) => tool.settings.test(path),
  named: configArguments(own),
});
