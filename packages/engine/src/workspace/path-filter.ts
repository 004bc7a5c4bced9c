import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  DebtError,
  type PathTest,
  folderOf,
  including,
  isSameOwner,
  ownerNames,
  toList,
} from '@nx-debt/core';
import { pathFrom } from '../files';
import type { OwnersOf } from './owners';
import type { Workspace } from './workspace';

function within({ root, cwd }: Workspace, given: string[], mustExist: boolean): PathTest {
  const wanted = new Set(
    given.map((name) => {
      const file = resolve(cwd, name);
      const exists = existsSync(file);
      const path = pathFrom(root, exists && !file.startsWith(root) ? realpathSync.native(file) : file);
      if (mustExist && !exists)
        throw new DebtError(
          `There is no file or folder ${name}. To select files by a glob, use --collect-from.`,
        );
      if (mustExist && /^\.\.($|\/)/.test(path))
        throw new DebtError(`${name} is outside the workspace, ${root}.`);
      return path;
    }),
  );
  const isWanted: PathTest = (path) => wanted.has(path) || (path !== '' && isWanted(folderOf(path)));
  return isWanted;
}

/** The paths that the options narrow a run to. */
export function pathFilter(workspace: Workspace, ownersOf: OwnersOf): PathTest {
  const { collectFrom, paths, files, owner } = workspace.options;
  const tests: PathTest[] = [];
  if (toList(collectFrom).length > 0) {
    const matches = including(toList(collectFrom));
    const isUsed = [...workspace.workTree.entries.keys()].some(
      (path) => matches(path) && workspace.ruleset.covers(path),
    );
    if (!isUsed)
      workspace.warn(
        `--collect-from ${toList(collectFrom).join(' ')} matches no scanned file. Globs are relative to the workspace root.`,
      );
    tests.push(matches);
  }
  if (paths?.length) tests.push(within(workspace, paths, true));
  if (files) tests.push(within(workspace, files, false));
  const owners = toList(owner);
  if (owners.length > 0) {
    tests.push((path) =>
      ownerNames(ownersOf(path)).some((name) => owners.some((wanted) => isSameOwner(name, wanted))),
    );
  }
  return tests.length === 0 ? () => true : (path) => tests.every((test) => test(path));
}
