import { sep } from 'node:path';
import { DebtError, groupBy, hashText } from '@nx-debt/core';
import { anyOf } from '../signals';
import type { Source } from '../source/source';
import { contentIds } from '../tree/content-ids';
import type { Overrides, Tree } from '../tree/tree';
import { Trees } from '../tree/trees';
import type { Findings, Job, Today, TreeResult } from './rule-source';
import { sourcesOf, treeRules } from './rule-sources';
import { withSecondLook } from './second-look';

/** What the runner needs of a call, and tells it. */
export interface Caller {
  /** Changes with the rules. */
  seed: string;
  warn(text: string): void;
  /** Gets the files that hold the tools' settings. */
  configFiles: Set<string>;
}

/** Runs the rules that may read any file, on the work tree or on a temporary copy of another source. */
export class TreeRunner {
  readonly #today: Today;
  readonly #caller: Caller;
  readonly #trees: Trees;
  readonly #closing = new AbortController();
  #jobs?: Promise<Job[]>;
  #last: Promise<unknown> = Promise.resolve();

  constructor(today: Today, caller: Caller) {
    this.#today = { ...today, signal: anyOf([today.signal, this.#closing.signal]).signal };
    this.#caller = caller;
    this.#trees = new Trees(this.#today);
  }

  /**
   * The matches by path. For the base of a change, `differing` are the paths that the change touches.
   * Sources take turns, since a tool may use every core and much memory.
   */
  run(source: Source, differing?: Set<string>): Promise<TreeResult> {
    const running = this.#last.then(() => this.#run(source, differing));
    this.#last = running.catch(() => {});
    return running;
  }

  /** Stops what still runs, and removes the temporary tree. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#last;
    await this.#trees.close();
  }

  async #run(source: Source, differing?: Set<string>): Promise<TreeResult> {
    const found: Findings['matches'][] = [];
    const seen = new Map<string, Set<string>>();
    try {
      for (const job of await (this.#jobs ??= this.#listJobs())) {
        this.#today.signal?.throwIfAborted();
        const { matches, warnings, looked } = await this.#judge(job, source, differing);
        found.push(matches);
        for (const id of looked?.rules ?? [])
          seen.set(id, new Set([...(seen.get(id) ?? []), ...(looked?.paths ?? [])]));
        warnings.forEach(this.#caller.warn);
      }
    } catch (error) {
      if (error instanceof DebtError) error.message = this.#withoutFolders(error.message);
      throw error;
    }
    const byPath = groupBy(found.flat(), ([path]) => path);
    const result: TreeResult = new Map(
      [...byPath].map(([path, lists]) => [path, lists.flatMap(([, matches]) => matches)]),
    );
    result.looksAt = (rule, path) => seen.get(rule)?.has(path);
    return result;
  }

  async #judge(job: Job, source: Source, differing?: Set<string>): Promise<Findings> {
    const found = await this.#recallOrRun(job, source);
    const look = differing && job.secondLook?.(source, { differing, found });
    try {
      return look ? withSecondLook(found, await this.#recallOrRun(look.job, source), look) : found;
    } catch (error) {
      if (!(error instanceof DebtError) || this.#today.signal?.aborted) throw error;
      // The base's own settings may not suit today's packages, or there were none.
      return found;
    }
  }

  async #recallOrRun(job: Job, source: Source): Promise<Findings> {
    const overrides = (await job.overrides?.(source)) ?? new Map();
    const tree = this.#trees.of(source, overrides);
    const key = job.dependsOn !== undefined && (await this.#keyOf(job.dependsOn, tree, overrides));
    const known = key && this.#today.cache.get(key);
    if (known) return JSON.parse(known) as Findings;
    const { matches, warnings, looked, isUncacheable } = await job.run(tree);
    for (const [, inFile] of matches)
      for (const match of inFile) match.message &&= this.#withoutFolders(match.message);
    const found = { matches, looked, warnings: warnings.map((it) => this.#withoutFolders(it)) };
    if (key && !isUncacheable && (await tree.isUnchanged()))
      this.#today.cache.set(key, JSON.stringify(found));
    return found;
  }

  async #keyOf(dependsOn: string, tree: Tree, overrides: Overrides): Promise<string> {
    // Findings are placed in the revision's own text, also where the tool saw today's.
    const replaced = [...overrides].flatMap(
      ([path, entry]) => (entry && tree.source.entries.get(path)) ?? [],
    );
    const own = [...(await contentIds(this.#today, replaced))].map(([path, id]) => [path, `own ${id}`]);
    const files = [...(await tree.ids()), ...own].map(([path, id]) => `${id}${path}`).sort();
    return `tree ${hashText([this.#caller.seed, dependsOn, await tree.surroundings(), ...files].join('\0'))}`;
  }

  async #listJobs(): Promise<Job[]> {
    const rules = treeRules(this.#today.ruleset);
    const lists = sourcesOf(rules).map(([name, { jobs }]) =>
      jobs(
        rules.filter(({ source }) => source === name),
        this.#today,
      ),
    );
    const jobs = (await Promise.all(lists)).flat();
    for (const path of jobs.flatMap(({ settings = [] }) => settings)) this.#caller.configFiles.add(path);
    return jobs;
  }

  /** Messages name files from the root. On Windows, a path may be spelt with either slash. */
  #withoutFolders(text: string): string {
    const folders = [this.#trees.temporaryFolder ?? [], this.#today.root].flat();
    const prefixes = folders.flatMap((folder) => [folder + sep, `${folder.replaceAll(sep, '/')}/`]);
    return prefixes.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
  }
}
