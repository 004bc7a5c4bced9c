import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import {
  DebtError,
  type PathTest,
  type Project,
  folderOf,
  groupBy,
  including,
  isSameOwner,
  ownerNames,
  toList,
} from '@nx-debt/core';
import { pathFrom } from '../files';
import type { OwnersOf } from './owners';
import { assertProjects, projectHint } from './project-filter';
import type { Workspace } from './workspace';

const isOutside = (path: string): boolean => /^\.\.($|\/)/.test(path) || isAbsolute(path);

/** What the file systems of Windows and macOS take for the same name. */
const folded = (path: string): string => path.normalize('NFC').toLowerCase();

function identityOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}

/**
 * Returns how the listing spells an existing file or folder. That may differ from the user's spelling by a link,
 * and from the disk's by letter case or Unicode form. There is no spelling for one that the listing lacks.
 */
function listedSpellings(root: string, listed: Iterable<string>): (file: string) => string[] {
  const known = new Set(['']);
  for (let path of listed) for (; !known.has(path); path = folderOf(path)) known.add(path);
  const byFolded = groupBy([...known], folded);
  return (file) => {
    const identity = identityOf(file);
    const alike = byFolded.get(folded(pathFrom(root, realpathSync.native(file)))) ?? [];
    return alike.filter((path) => identityOf(join(root, path)) === identity);
  };
}

function within({ root, cwd, workTree, warn }: Workspace, given: string[], projects: Project[]): PathTest {
  const spellingsOf = listedSpellings(root, workTree.entries.keys());
  const wanted = new Set(
    given.flatMap((name) => {
      const file = resolve(cwd, name);
      if (!existsSync(file))
        throw new DebtError(
          `There is no file or folder ${name}. ${projectHint(name, projects) ?? 'Paths start at the working directory, and only your shell expands a glob.'}`,
        );
      // Another revision may have files at either place that today's listing lacks.
      const inside = [file, realpathSync.native(file)]
        .map((it) => pathFrom(root, it))
        .filter((it) => !isOutside(it));
      if (inside.length === 0) throw new DebtError(`${name} is outside the workspace, ${root}.`);
      const spellings = spellingsOf(file);
      if (spellings.length === 0)
        warn(
          `${name} has no file to scan: it is empty, ignored by git, in a submodule, or a link out of the workspace.`,
        );
      return [...inside, ...spellings];
    }),
  );
  const isWanted: PathTest = (path) => wanted.has(path) || (path !== '' && isWanted(folderOf(path)));
  return isWanted;
}

/** The paths that the options narrow a run to. `--project` is only checked here, as a project's folder may differ by revision. */
export function pathFilter(workspace: Workspace, ownersOf: OwnersOf, projects: Project[]): PathTest {
  assertProjects(workspace.options, projects);
  const { collectFrom, paths, filter, owner } = workspace.options;
  const tests: PathTest[] = [];
  if (toList(collectFrom).length > 0) {
    const matches = including(toList(collectFrom));
    const isUsed = [...workspace.workTree.entries.keys()].some(
      (path) => matches(path) && workspace.ruleset.covers(path),
    );
    if (!isUsed)
      workspace.warn(
        `--collect-from ${toList(collectFrom).join(' ')} matches no scanned file. ${projectHint(String(collectFrom), projects) ?? 'Globs are relative to the workspace root.'}`,
      );
    tests.push(matches);
  }
  if (paths?.length) tests.push(within(workspace, paths, projects));
  if (filter) tests.push((path) => filter(pathFrom(workspace.cwd, resolve(workspace.root, path))));
  const owners = toList(owner);
  if (owners.length > 0) {
    tests.push((path) =>
      ownerNames(ownersOf(path)).some((name) => owners.some((wanted) => isSameOwner(name, wanted))),
    );
  }
  return tests.length === 0 ? () => true : (path) => tests.every((test) => test(path));
}
