import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFolder } from '@nx-debt/core';
import { isFile } from '../files';
import type { Repository } from '../git/repository';
import { askGit } from '../git/ask-git';
import type { Entry } from '../git/source';

/** The variables with which a hook points git at the user's own repository. */
export const withoutRepository = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(
    Object.entries(env).filter(
      ([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/.test(name),
    ),
  );

/** Makes a temporary tree a repository with these files staged. Tools obey .gitignore only in one, and some ask git for the files. */
export async function stageInTree(repository: Repository, top: string, entries: Entry[]): Promise<void> {
  const gitDir = join(top, '.git');
  const own = {
    ...repository,
    top,
    root: top,
    prefix: '',
    gitDir,
    commonDir: gitDir,
    env: withoutRepository(repository.env),
  };
  const staged = entries.filter(({ blob }) => blob);
  if (!isFile(join(gitDir, 'HEAD'))) {
    // It borrows the real repository's objects, so it needs that one's format, whatever git's default is.
    const GIT_DEFAULT_HASH = staged.some(({ blob = '' }) => blob.length > 40) ? 'sha256' : 'sha1';
    await askGit({ ...own, env: { ...own.env, GIT_DEFAULT_HASH } }, ['init', '--template=']);
    for (const folder of ['info', 'objects/info']) mkdirSync(join(gitDir, folder), { recursive: true });
    writeFileSync(join(gitDir, 'objects/info/alternates'), `${join(repository.commonDir, 'objects')}\n`);
    const excludes = join(repository.commonDir, 'info/exclude');
    if (isFile(excludes)) copyFileSync(excludes, join(gitDir, 'info/exclude'));
  }
  rmSync(join(gitDir, 'index'), { force: true });
  const records = staged.map(({ path, blob }) => `100644 ${blob}\t${inFolder(repository.prefix, path)}\0`);
  // simple-git would wait after a silent command.
  await askGit(own, ['update-index', '--verbose', '-z', '--index-info'], records.join(''));
}
