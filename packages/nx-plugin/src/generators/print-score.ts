import { createHost, print, tell } from '@nx-debt/cli';
import { type Check, messageOf } from '@nx-debt/core';
import { check } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';

/** Runs once the generator's files are on disk. They stay there, so a score that fails is only a warning. */
export async function printScore(root: string, describe: (result: Check) => string[]): Promise<void> {
  try {
    await print(terminalText(`\n${describe(await check({ cwd: root }, createHost())).join('\n')}\n`));
  } catch (error) {
    tell(`Warning: there is no score yet. ${messageOf(error)}`);
  }
}
