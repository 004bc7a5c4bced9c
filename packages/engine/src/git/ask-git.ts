import { messageOf } from '@nx-debt/core';
import { simpleGit } from 'simple-git';
import type { Repository } from './repository';
import { NoGitError, gitFailure } from './run-git';
import { withSettings } from './settings';

/** Runs a command that answers at once. A silent exit code 1, which is git's "none", gives ''. */
export async function askGit({ root, env: all }: Repository, args: string[]): Promise<string> {
  // simple-git takes no `-c` settings that a calling git hands down.
  const env = Object.fromEntries(Object.entries(all).filter(([name]) => name !== 'GIT_CONFIG_PARAMETERS'));
  try {
    const git = simpleGit({
      baseDir: root,
      completion: { onExit: false },
      // These are the user's own, and the same that every other git command here gets.
      allowEnvironment: Object.keys(env),
      allowConfig: ['*'],
      // By itself it would take the output of a git that was killed for the whole answer.
      errors: (error, { exitCode }) =>
        error ??
        (exitCode === 0 || exitCode === 1 ? undefined : new Error('it ended before it had answered.')),
    });
    return (await git.env(env).raw(withSettings(args))).trimEnd();
  } catch (error) {
    throw messageOf(error).includes('spawn git ENOENT') ? new NoGitError() : gitFailure(args, error);
  }
}
