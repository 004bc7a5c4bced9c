import { createHost, print, tell, withProgress } from '@nx-debt/cli';
import { type Check, messageOf } from '@nx-debt/core';
import { check } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';

/** Runs once the generator's files are on disk. They stay there, so a score that fails is only a warning. */
export async function printScore(root: string, describe: (result: Check) => string[]): Promise<void> {
  try {
    const result = await withProgress({}, (listeners) => check({ cwd: root }, createHost(listeners)));
    await print(terminalText(`\n${describe(result).join('\n')}\n`));
    for (const warning of result.warnings) tell(`Warning: ${warning}`);
  } catch (error) {
    tell(`Warning: there is no score yet. ${messageOf(error)}`);
  }
}
