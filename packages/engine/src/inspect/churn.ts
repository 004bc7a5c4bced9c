import { type Churn, type Result, addTo } from '@nx-debt/core';
import { findRoot } from '../config/find-root';
import { findRepository, shallowCommits } from '../git/repository';
import { gitFields, runGit } from '../git/run-git';
import type { CommonOptions, Host } from '../options';

const DAYS = 90;

/** How often each file changed lately, for the dashboard's "fix first". Undefined where there is no history. */
export async function readChurn(
  result: Result,
  options: CommonOptions,
  host: Host,
): Promise<Churn | undefined> {
  const hash =
    result.kind === 'compare' ? undefined : (result.kind === 'walk' ? result.latest : result).revision?.hash;
  const repository = findRepository(findRoot(options, host.rootIsCwd).root);
  if (!hash || !repository) return undefined;
  const time = Number(
    await runGit(repository, ['log', '-1', '--no-show-signature', '--format=%ct', hash, '--']),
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
