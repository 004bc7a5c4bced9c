import { type Churn, addTo } from '@nx-debt/core';
import { askGit } from '../../git/ask-git';
import { type Repository, shallowCommits } from '../../git/repository';
import { gitFields } from '../../git/run-git';

const DAYS = 90;

/** How often each file changed in the time before a commit, for the dashboard's "fix first". */
export async function readChurn(repository: Repository, hash: string): Promise<Churn> {
  const time = Number(
    await askGit(repository, ['log', '-1', '--no-show-signature', '--format=%ct', hash, '--']),
  );
  const since = `--max-age=${Math.max(0, time - DAYS * 86_400)}`;
  // Where a shallow clone ends, a commit seems to create every file.
  const roots = shallowCommits(repository).length > 0 ? ['--min-parents=1'] : [];
  const args = [
    'log',
    '-z',
    '--format=',
    '--name-only',
    '--no-renames',
    '--relative',
    '--no-show-signature',
    since,
    ...roots,
    hash,
    '--',
  ];
  const commits = new Map<string, number>();
  for (const path of await gitFields(repository, args)) if (path) addTo(commits, path, 1);
  return { days: DAYS, commits: Object.fromEntries(commits) };
}
