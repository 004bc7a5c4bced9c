import { ahead } from '../ahead';
import { listBase } from '../compare/list-sides';
import { type Sides, resolveSides } from '../compare/sides';
import type { CompareOptions } from '../options';
import type { Source } from '../source/source';
import type { WorkTree } from '../source/work-tree';
import { needRepository } from '../workspace/locate';
import type { Workspace } from '../workspace/workspace';

export interface Base {
  sides: Sides;
  base: Promise<Source>;
  /** The contents that have been read from it, by blob id. */
  keptBlobs: Map<string, Buffer>;
}

/** Remembers the base of the work tree, so that judging a keystroke starts no git process. */
export class KeptBase {
  #asked?: { listing: WorkTree; question: string; sides: ReturnType<typeof resolveSides> };
  #listed?: Omit<Base, 'sides'> & { name: string };

  /** Git is asked for the base again with each new listing, and for its files only if it has moved. */
  async get({ root, workTree: listing }: Workspace, options: CompareOptions): Promise<Base> {
    const repository = needRepository({ root, ...listing }, 'compare');
    const { revision, base, commonAncestor, noCommonAncestor } = options;
    const question = JSON.stringify([revision, base, commonAncestor, noCommonAncestor]);
    if (this.#asked?.listing !== listing || this.#asked.question !== question)
      this.#asked = { listing, question, sides: resolveSides(repository, options) };
    const { bases, ...sides } = await this.#asked.sides;

    const name = `${bases.join()} ${repository.root}`;
    if (this.#listed?.name !== name) {
      const files = listBase(repository, bases).catch((error: unknown) => {
        this.#listed = undefined;
        throw error;
      });
      this.#listed = { name, base: ahead(files), keptBlobs: new Map() };
    }
    return { sides: structuredClone(sides), base: this.#listed.base, keptBlobs: this.#listed.keptBlobs };
  }
}
