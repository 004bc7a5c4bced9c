import { byText, folderOf, hashText, nameOf } from '@nx-debt/core';
import type { Cache } from '../../cache/cache';
import type { ProjectRequest, ProjectResult } from './protocol';

/** How many different sets of paths are remembered for one project with the same files. */
const MAX_SETS = 32;
const READABLE = /\.([cm]?[jt]sx?|json)$/;

/**
 * The results of single tsconfigs. A result is stored under the paths that the compiler looked at and what was
 * there, so a change to one library outdates only the projects that can see it.
 */
export class ProjectCache {
  readonly #cache: Cache;
  readonly #ids: Map<string, string>;
  readonly #shared: string;
  /** The files that a tsconfig could include from each folder, at any depth. A folder without any has none. */
  readonly #listings = new Map<string, string[]>();

  /** `ids` are those of a tree's files. `shared` stands for all else that results depend on. */
  constructor(cache: Cache, ids: Map<string, string>, shared: string) {
    [this.#cache, this.#ids] = [cache, ids];
    const paths = [...ids.keys()].sort(byText);
    for (const path of paths) {
      let folder = path;
      do {
        folder = folderOf(folder);
        if (!this.#listings.has(folder)) this.#listings.set(folder, []);
        if (READABLE.test(path)) this.#listings.get(folder)?.push(path);
      } while (folder !== '');
    }
    // The manifests decide which links to workspace packages a tree has.
    this.#shared = hashText([shared, ...paths.filter((path) => nameOf(path) === 'package.json')].join('\0'));
  }

  get(request: ProjectRequest): ProjectResult | undefined {
    for (const seen of this.#setsOf(request)) {
      const json = this.#cache.get(this.#resultKey(request, seen));
      if (json) return { ...(JSON.parse(json) as ProjectResult), seen };
    }
    return undefined;
  }

  set(request: ProjectRequest, { seen, ...result }: ProjectResult): void {
    const sets = [...this.#setsOf(request)].map((it) => JSON.stringify(it));
    if (!sets.includes(JSON.stringify(seen))) {
      if (sets.length >= MAX_SETS) return;
      this.#cache.set(this.#setKey(request, sets.length), JSON.stringify(seen));
    }
    this.#cache.set(this.#resultKey(request, seen), JSON.stringify(result));
  }

  *#setsOf(request: ProjectRequest): Generator<string[]> {
    for (let index = 0, json; (json = this.#cache.get(this.#setKey(request, index))); index++)
      yield JSON.parse(json) as string[];
  }

  #setKey(request: ProjectRequest, index: number): string {
    return `tsconfig paths ${this.#shared} ${JSON.stringify(request)} ${this.#stateOf(`${folderOf(request.tsconfig)}/**`)} ${index}`;
  }

  #resultKey(request: ProjectRequest, seen: string[]): string {
    const states = seen.map((path) => `${path}\0${this.#stateOf(path)}`);
    return `tsconfig result ${this.#shared} ${JSON.stringify(request)} ${hashText(states.join('\0'))}`;
  }

  #stateOf(path: string): string {
    if (!path.endsWith('/**')) return this.#ids.get(path) ?? String(this.#listings.has(path));
    const folder = path.slice(0, -'/**'.length);
    return hashText(`${this.#ids.has(folder)}${this.#listings.get(folder)?.join('\0')}`);
  }
}
