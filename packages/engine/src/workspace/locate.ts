import { DebtError } from '@nx-debt/core';
import { ahead } from '../ahead';
import { type Root, findRoot } from '../config/find-root';
import { type Repository, findRepository } from '../git/repository';
import { NoGitError } from '../git/stream-git';
import type { Source } from '../git/source';
import { type WorkTree, listWorkTree } from '../git/work-tree';
import type { CommonOptions, Embedder } from '../options';
import type { SettingsSource } from '../tools/job';

/** A copy of a revision, and the rules that were loaded from it. */
export interface KeptSettings {
  folder: Promise<string>;
  close(): Promise<void>;
}

/** A workspace whose config is not loaded yet. Git lists its files meanwhile. */
export interface Location extends Root {
  options: CommonOptions;
  host: Embedder;
  repository?: Repository;
  listing: Promise<WorkTree>;
  /** Where the configs and the tools' settings come from, if not from the work tree. */
  settingsFrom?: SettingsSource;
  /** What the analyzer keeps of other revisions from call to call: their settings, and the files of the last base. */
  kept: { settings: Map<string, KeptSettings>; base?: { name: string; files: Source } };
}

export function locate(options: CommonOptions, host: Embedder): Omit<Location, 'kept'> {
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
