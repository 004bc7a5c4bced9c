import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isConfigPath } from '@nx-debt/core';
import { pathFrom } from '../files';
import type { Entry } from '../git/source';
import type { WorkTree } from '../git/work-tree';
import type { Workspace } from '../workspace/workspace';
import { DraftCache } from './draft-cache';
import { ignoredByGit } from './ignored-by-git';

/** Texts by the paths that they would be saved at: absolute, or from `cwd`. */
export type Texts = Record<string, string>;

export const pathIn = ({ root, cwd }: Workspace, file: string): string => pathFrom(root, resolve(cwd, file));

/** Lays unsaved texts over the work tree. */
export class Drafts {
  #cache?: DraftCache;
  /** For each listing, whether git would list a file that is not on disk yet. */
  readonly #wouldList = new WeakMap<WorkTree, Map<string, boolean>>();

  /** The workspace as it would be with the texts saved. */
  async apply(workspace: Workspace, texts: Texts): Promise<Workspace> {
    const { workTree, configFiles } = workspace;
    let entries: Map<string, Entry> | undefined;
    for (const [file, text] of Object.entries(texts)) {
      const path = pathIn(workspace, file);
      // The rules are those of the saved configs.
      if (isConfigPath(path) || configFiles.has(path) || !(await this.#isListed(workspace, path))) continue;
      (entries ??= new Map(workTree.entries)).set(path, {
        path,
        bytes: Buffer.from(text),
        isExecutable: workTree.entries.get(path)?.isExecutable,
      });
    }
    if (!entries) return workspace;
    this.#cache = new DraftCache(workspace.cache, this.#cache);
    const drafted = { ...workTree, entries };
    return { ...workspace, workTree: drafted, listing: Promise.resolve(drafted), cache: this.#cache };
  }

  async #isListed({ root, workTree }: Workspace, path: string): Promise<boolean> {
    if (workTree.entries.has(path)) return true;
    if (/^(\.\.|\.git)(\/|$)/.test(path) || existsSync(join(root, path))) return false;
    const known = this.#wouldList.get(workTree) ?? new Map<string, boolean>();
    this.#wouldList.set(workTree, known);
    if (!known.has(path)) known.set(path, !(await ignoredByGit(workTree.repository, [path])).has(path));
    return known.get(path) === true;
  }
}
