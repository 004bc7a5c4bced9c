import { sep } from 'node:path';
import { DebtError, type Match, groupBy } from '@nx-debt/core';
import type { Source } from '../source/source';
import { TemporaryTree } from '../tree/temporary-tree';
import type { Tree } from '../tree/tree';
import type { Job, Today } from './rule-source';
import { sourcesOf, treeRules } from './rule-sources';

/** Runs the rules that may read any file, on the work tree or on a temporary copy of another source. */
export class TreeRunner {
  readonly #today: Today;
  readonly #warn: (text: string) => void;
  #jobs?: Promise<Job[]>;
  #temporary?: TemporaryTree;

  constructor(today: Today, warn: (text: string) => void) {
    this.#today = today;
    this.#warn = warn;
  }

  /** The matches by path. */
  async run(source: Source): Promise<Map<string, Match[]>> {
    const isOnDisk = source.isWorkTree && [...source.entries.values()].every(({ onDisk }) => onDisk);
    const tree: Tree = {
      source,
      checkOut: async ({ todays = [] } = {}) => {
        if (isOnDisk) return this.#today.root;
        await (this.#temporary ??= new TemporaryTree(this.#today)).update(source, todays);
        return this.#temporary.folder;
      },
    };
    const found: [string, Match[]][][] = [];
    try {
      for (const job of await (this.#jobs ??= this.#listJobs())) {
        const { matches, warnings } = await job.run(tree);
        found.push(matches);
        for (const warning of warnings) this.#warn(this.#withoutFolders(warning));
      }
    } catch (error) {
      if (error instanceof DebtError) error.message = this.#withoutFolders(error.message);
      throw error;
    }
    const byPath = groupBy(found.flat(), ([path]) => path);
    return new Map([...byPath].map(([path, lists]) => [path, lists.flatMap(([, matches]) => matches)]));
  }

  close(): void {
    this.#temporary?.remove();
  }

  async #listJobs(): Promise<Job[]> {
    const rules = treeRules(this.#today.ruleset);
    const jobs = sourcesOf(rules).map(([name, { jobs }]) =>
      jobs(
        rules.filter(({ source }) => source === name),
        this.#today,
      ),
    );
    return (await Promise.all(jobs)).flat();
  }

  /** Messages name files from the root. On Windows, a path may be spelt with either slash. */
  #withoutFolders(text: string): string {
    const folders = [this.#temporary?.folder ?? [], this.#today.root].flat();
    const prefixes = folders.flatMap((folder) => [folder + sep, `${folder.replaceAll(sep, '/')}/`]);
    return prefixes.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
  }
}
