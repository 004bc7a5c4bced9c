import { messageOf } from '@nx-debt/core';
import type { SimpleGitOptions } from 'simple-git';
import type { Repository } from './repository';
import { withSettings } from './settings';
import { NoGitError, gitFailure } from './stream-git';

/** By itself, simple-git would take the output of a git that was killed for the whole answer. */
const errors: SimpleGitOptions['errors'] = (error, { exitCode, stdOut }) => {
  if (exitCode === 1 && stdOut.length > 0) return undefined;
  return (
    error ?? (exitCode === 0 || exitCode === 1 ? undefined : new Error('it ended before it had answered.'))
  );
};

/** Runs a git command. Exit code 1 is no failure where it is git's answer: a silent "none", or a merge with conflicts. */
export async function askGit({ root, env }: Repository, args: string[], input = ''): Promise<string> {
  const { simpleGit } = await import('simple-git');
  try {
    const git = simpleGit({
      baseDir: root,
      completion: { onExit: false },
      // An empty string would leave git's input open.
      input: () => Buffer.from(input),
      errors,
      // The environment is the user's own, with their credentials, and the arguments are ours.
      allowEnvironment: Object.keys(env),
      allowConfig: ['*'],
      unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeTemplateDir: true },
    });
    return (await git.env(env).raw(withSettings(args))).trimEnd();
  } catch (error) {
    throw messageOf(error).includes('spawn git ENOENT') ? new NoGitError() : gitFailure(args, error);
  }
}

/** The fields of a command's `-z` output. */
export const askFields = async (repository: Repository, args: string[]): Promise<string[]> =>
  (await askGit(repository, args)).split('\0').slice(0, -1);

export const askHashes = async (repository: Repository, args: string[]): Promise<string[]> =>
  (await askGit(repository, args)).match(/\w+/g) ?? [];
