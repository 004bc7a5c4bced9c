import { type AcceptLines, readAcceptLines } from '../compare/accepted';
import { differingPaths } from '../compare/differing-paths';
import { type SettingsEdit, findEdits } from '../compare/edited-settings';
import { followWorkspace, listBase } from '../compare/list-sides';
import { type Sides, resolveSides } from '../compare/sides';
import type { CompareOptions } from '../options';
import type { Source } from '../git/source';
import type { WorkTree } from '../git/work-tree';
import { needRepository } from '../workspace/locate';
import { type Workspace, withoutTreeRules } from '../workspace/workspace';

export interface ResolvedBase {
  sides: Sides;
  files: Source;
  /** The paths whose saved content may differ from the base's. */
  differing: Set<string>;
  /** Those of the debt configs. */
  edits: SettingsEdit[];
  acceptLines: AcceptLines;
}

/** Remembers the base of the work tree, so that judging a keystroke starts no git process. */
export class KeptBase {
  #asked?: { listing: WorkTree; question: string; base: Promise<ResolvedBase> };
  #listed?: { name: string; files: Source };

  /** Git is asked for the base again with each new listing, and for its files only if it has moved. */
  get(workspace: Workspace, options: CompareOptions): Promise<ResolvedBase> {
    const { workTree: listing, identity } = workspace;
    const { revision, base, commonAncestor, noCommonAncestor } = options;
    const question = JSON.stringify([identity, revision, base, commonAncestor, noCommonAncestor]);
    if (this.#asked?.listing !== listing || this.#asked.question !== question)
      this.#asked = { listing, question, base: this.#find(workspace, options) };
    return this.#asked.base;
  }

  async #find(workspace: Workspace, options: CompareOptions): Promise<ResolvedBase> {
    const { root, workTree } = workspace;
    const repository = needRepository({ root, ...workTree }, 'compare');
    const { bases, ...sides } = await resolveSides(repository, options);
    const name = [root, ...bases].join();
    if (this.#listed?.name !== name)
      this.#listed = {
        name,
        files: await followWorkspace(workspace, sides.base.hash, await listBase(repository, bases), workTree),
      };
    const { files } = this.#listed;
    const differing = differingPaths(workspace, files, workTree);
    const edits = await findEdits(withoutTreeRules(workspace), { base: files, head: workTree, differing });
    return {
      sides,
      files,
      differing,
      edits,
      acceptLines: await readAcceptLines(repository, bases, sides.head.hash),
    };
  }
}
