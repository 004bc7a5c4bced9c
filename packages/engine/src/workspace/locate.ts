import { DebtError } from '@nx-debt/core';
import { ahead } from '../ahead';
import type { Cache } from '../cache/cache';
import type { ConfigFiles } from '../config/config-files';
import { type Root, findRoot } from '../config/find-root';
import { type Repository, findRepository } from '../git/repository';
import { NoGitError } from '../git/run-git';
import type { CommonOptions, Host } from '../options';
import { type WorkTree, listWorkTree } from '../source/work-tree';

/** A workspace whose config is not loaded yet. Git lists its files meanwhile. */
export interface Location extends Root {
  options: CommonOptions;
  host: Host;
  repository?: Repository;
  listing: Promise<WorkTree>;
  /** Gives the configs of another revision, in place of those on disk. */
  openConfigFiles?(this: void, cache: Cache): ConfigFiles;
}

export function locate(options: CommonOptions, host: Host): Location {
  const found = findRoot(options, host.rootIsCwd);
  const repository = findRepository(found.root);
  return { ...found, options, host, repository, listing: ahead(listWorkTree(found.root, repository)) };
}

/** `purpose` is what needs it, such as "compare". */
export function needRepository(
  place: { root: string; repository?: Repository; lacksGit?: boolean },
  purpose: string,
): Repository {
  if (place.repository) return place.repository;
  if (place.lacksGit) throw new NoGitError();
  throw new DebtError(`${purpose} needs git history, and ${place.root} is not in a git repository.`);
}
