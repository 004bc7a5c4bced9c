import type { Repository } from '../git/repository';
import { gitFields } from '../git/stream-git';

/** Those of the paths that git ignores. They need not exist, and a tracked file is never ignored. */
export async function ignoredByGit(
  repository: Repository | undefined,
  paths: string[],
): Promise<Set<string>> {
  if (!repository || paths.length === 0) return new Set();
  // A name that starts with a colon would be read as a pathspec.
  const input = paths.map((path) => `./${path}\0`).join('');
  // Git also says "none of them" by failing.
  const ignored = await gitFields(repository, ['check-ignore', '-z', '--stdin'], input).catch(() => []);
  return new Set(ignored.map((path) => path.slice('./'.length)));
}

/** The outermost folders that git ignores as a whole. None if git cannot say. */
export async function ignoredFolders(repository: Repository | undefined): Promise<Set<string>> {
  if (!repository) return new Set();
  const options = [
    '--porcelain',
    '-z',
    '--no-renames',
    '--ignored=matching',
    '-unormal',
    '--ignore-submodules',
  ];
  const records = await gitFields(repository, ['status', ...options, '--', '.']).catch(() => []);
  const start = repository.prefix ? `!! ${repository.prefix}/` : '!! ';
  return new Set(
    records.filter((it) => it.startsWith(start) && it.endsWith('/')).map((it) => it.slice(start.length, -1)),
  );
}
