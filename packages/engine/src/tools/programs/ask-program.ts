// What a named tool is asked in a run of its own. Its command line starts with Node and the tool's script.
import { join } from 'node:path';
import { folderOf, isInside, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { pathFrom, readText } from '../../files';
import type { Tree } from '../../checkout/tree';
import type { Program } from './program';
import { type Command, runCommand, toolError } from './run-command';

const ask = (command: Command, argsFrom: (judging: string[]) => string[]): ReturnType<typeof runCommand> =>
  runCommand({ ...command, line: [...command.line.slice(0, 2), ...argsFrom(command.line.slice(2))] });

/** The files that a command judges. Undefined if the tool cannot say, as an older version may not. */
export async function judgedFiles({ judges }: Program, command: Command): Promise<string[] | undefined> {
  if (!judges) return undefined;
  const { code, stdout } = await ask(command, judges.args);
  return code !== 0 && stdout.trim() === '' ? undefined : judges.read(stdout);
}

/** Throws if the tool's config has it fix what it finds. A config below the start is asked for only if it has the key. */
export async function assertNoFixKey(
  { fixKey, isConfig }: Program,
  command: Command,
  { files }: Tree,
  checkout: string,
): Promise<void> {
  if (!fixKey) return;
  const start = pathFrom(checkout, command.cwd);
  const key = new RegExp(`(?<![\\w:-])${fixKey.name}['"]?\\s*[:,]`);
  const configs = [...files.keys()]
    .filter((path) => isInside(start, path) && (isConfig(path) || nameOf(path) === 'package.json'))
    .filter((path) => key.test(readText(join(checkout, path)) ?? ''));
  for (const folder of new Set([start, ...configs.map(folderOf)])) {
    const { stdout } = await ask(command, (judging) => fixKey.args(judging, join(checkout, folder)));
    if ((parse(stdout) as Record<string, unknown> | null | undefined)?.[fixKey.name])
      throw toolError(
        command,
        `the config for ${folder || 'the root folder'} sets "${fixKey.name}", which hides findings and may rewrite files. Remove that key, and give your own script a flag instead`,
      );
  }
}
