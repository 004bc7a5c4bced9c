import { sep } from 'node:path';
import { DebtError } from '@nx-debt/core';
import type { Entry, Source } from '../git/source';
import type { Overrides, Tree } from '../checkout/tree';
import type { Slot, Trees } from '../checkout/trees';
import { guardFiles } from './guard-files';
import type { Job, JobContext, Part, Progress } from './job';

/** A job's parts in one tree. */
export interface Plan {
  job: Job;
  tree: Tree;
  parts: Part[];
}

export type Results = Map<Part, unknown>;

export const coversAny = ({ covers }: Part, paths: ReadonlySet<string>): boolean => {
  if (typeof covers === 'string') return paths.has(covers);
  for (const path of paths) if (covers(path)) return true;
  return false;
};

/** Gets the results of parts: from the cache or a shard, or else by running them. */
export class PartRunner {
  readonly #context: JobContext;
  readonly #trees: Trees;
  readonly #workTreePlans = new Map<Job, Promise<Plan>>();

  constructor(context: JobContext, trees: Trees) {
    this.#context = context;
    this.#trees = trees;
  }

  plan(job: Job, source: Source, slot: Slot): Promise<Plan> {
    if (source !== this.#context.workTree) return this.#plan(job, source, slot);
    const plan = this.#workTreePlans.get(job) ?? this.#plan(job, source, 'work tree');
    this.#workTreePlans.set(job, plan);
    return plan;
  }

  /** An optional part may be left without a result. */
  async results(
    plan: Plan,
    parts: Part[],
    isOptional: (part: Part) => boolean = () => false,
  ): Promise<Results> {
    const results: Results = new Map();
    const missed = parts.filter((part) => {
      const json = part.key && this.#context.parts.get(part.key, part.path);
      if (json) results.set(part, JSON.parse(json));
      return !json;
    });
    if (missed.length === 0) return results;
    const { tree, standsFor } = await this.#whereToRun(plan, missed);
    const writes: [part: Part, key: string, value: string][] = [];
    const progress: Progress<Part, unknown> = {
      isOptional,
      done: (part, result, learnt) => {
        const json = JSON.stringify(result, (name, value: unknown) =>
          typeof value === 'string' && ['message', 'trouble', 'warning'].includes(name)
            ? this.withoutFolders(value)
            : value,
        );
        results.set(standsFor.get(part) as Part, JSON.parse(json));
        const known = { ...part, ...learnt };
        if (part.key && known.key) writes.push([known, known.key, json]);
      },
      note: (part, key, value) => void (part.key && writes.push([{ ...part, reach: 'file' }, key, value])),
    };
    const failure = await this.#runGuarded(plan.job, tree, [...standsFor.keys()], progress);
    if (writes.length > 0) await this.#store(plan.job, tree, writes);
    if (failure) throw failure.error;
    return results;
  }

  /** Messages name files from the root. On Windows, a path may be spelt with either slash. */
  withoutFolders(text: string): string {
    const folders = [...this.#trees.temporaryFolders, this.#context.root];
    const prefixes = folders.flatMap((folder) => [folder + sep, `${folder.replaceAll(sep, '/')}/`]);
    return prefixes.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
  }

  async #plan(job: Job, source: Source, slot: Slot): Promise<Plan> {
    const tree = this.#trees.of(source, slot, await job.overrides?.(source));
    return { job, tree, parts: await job.parts(tree) };
  }

  /** Throws if the job's tool changed a file. Its own failure is returned, since the parts that it finished still hold. */
  async #runGuarded(
    job: Job,
    tree: Tree,
    parts: Part[],
    progress: Progress<Part, unknown>,
  ): Promise<{ error: unknown } | undefined> {
    const { root, signal } = this.#context;
    const checkout = job.tool && (await tree.checkOut());
    const changedFiles = checkout && guardFiles(this.#context, tree, checkout);
    const failure = await job.run(tree, parts, progress).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    const changed = changedFiles && !signal?.aborted ? await changedFiles() : [];
    if (changed.length === 0) return failure;
    const isOnDisk = checkout === root;
    if (isOnDisk && !(await this.#changesCopy(job, tree, parts, changed))) return failure;
    const paths = changed.map(({ path }) => path).sort();
    const named = paths.slice(0, 5).join(', ') + (paths.length > 5 ? ` and ${paths.length - 5} more` : '');
    throw new DebtError(
      `${job.tool} changed ${named} in ${isOnDisk ? 'the work tree' : 'a temporary copy'}. A tool must only report: switch off its fixes, or have git ignore what it writes.`,
    );
  }

  /** The user may have saved those files meanwhile. It was the tool only if it does the same to a copy of what they held. */
  async #changesCopy(job: Job, { source }: Tree, parts: Part[], changed: Entry[]): Promise<boolean> {
    const earlier: Overrides = new Map(changed.map((entry) => [entry.path, entry]));
    const copy = this.#trees.of(source, 'work tree', earlier);
    const changedFiles = guardFiles(this.#context, copy, await copy.checkOut());
    await job.run(copy, parts, { isOptional: () => false, done() {}, note() {} }).catch(() => {});
    return (await changedFiles()).some(({ path }) => earlier.has(path));
  }

  /** If the work tree has the same parts, as it mostly does for what is staged, no copy need be written. */
  async #whereToRun(
    { job, tree }: Plan,
    missed: Part[],
  ): Promise<{ tree: Tree; standsFor: Map<Part, Part> }> {
    if (!tree.source.isWorkTree && missed.every(({ key }) => key)) {
      const onDisk = await this.plan(job, this.#context.workTree, 'work tree');
      const byKey = new Map(onDisk.parts.map((part) => [part.key, part]));
      if (missed.every(({ key }) => byKey.has(key)))
        return { tree: onDisk.tree, standsFor: new Map(missed.map((it) => [byKey.get(it.key) as Part, it])) };
    }
    return { tree, standsFor: new Map(missed.map((part) => [part, part])) };
  }

  /** A result is cached only if what it was made from is still what its key says. */
  async #store({ settings = [] }: Job, tree: Tree, writes: [Part, string, string][]): Promise<void> {
    const changed = new Set(tree.changedOnDisk());
    if (settings.some((path) => changed.has(path)) || !(await tree.hasSamePackages())) return;
    for (const [{ path, reach }, key, value] of writes)
      if (reach === 'file' ? !changed.has(path) : changed.size === 0)
        this.#context.parts.set(key, value, path);
  }
}
