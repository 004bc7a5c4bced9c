import { sep } from 'node:path';
import { DebtError, type PathTest, groupBy, plural, someOf } from '@nx-debt/core';
import type { Checkout, Needs, OwnPackages, Tree } from '../checkout/tree';
import type { Trees } from '../checkout/trees';
import type { Source } from '../git/source';
import { inParallel } from './in-parallel';
import type { Job, JobContext, Part } from './job';

/** A revision as a job is to judge it. */
export interface Side {
  source: Source;
  /** How messages call it. */
  name: string;
  isBase?: boolean;
  /** Without these, it gets today's. */
  packages?: OwnPackages;
}

/** A job's parts in one tree. */
export interface Plan extends Side {
  job: Job;
  tree: Tree;
  parts: Part[];
  /** The paths that differ from the other side of a change. */
  differing?: Set<string>;
  /** The parts that this call has run. */
  ran: Set<Part>;
}

export type Results = Map<Part, unknown>;

export const coversAny = ({ covers }: Part, paths: ReadonlySet<string>): boolean => {
  if (typeof covers === 'string') return paths.has(covers);
  for (const path of paths) if (covers(path)) return true;
  return false;
};

/** Returns whether any of these parts can have a finding at a path. */
export function coveredBy(parts: Part[]): PathTest {
  const covers = new Set(parts.map((it) => it.covers));
  const tests = [...covers].filter((it) => typeof it === 'function');
  return (path) => covers.has(path) || tests.some((test) => test(path));
}

const sees = ({ path, view }: Part, file: string): boolean => path === file || view?.has(file) === true;

function whyItRuns({ differing }: Plan, part: Part): string {
  if (!part.key) return 'a rule is not cached';
  const edited = differing?.has(part.path)
    ? [part.path]
    : [...(differing ?? [])].filter((it) => sees(part, it));
  return edited.length > 0
    ? `the change edits ${someOf(edited, 3)}`
    : 'the cache has no result for these files, settings and packages';
}

function explanation(tool: string, side: string, parts: Part[], cause: string): string {
  const paths = someOf(
    parts.map(({ path }) => path || './'),
    5,
  );
  const remarks = [...new Set(parts.flatMap(({ view }) => view?.remark ?? []))];
  const wide = remarks.length > 0 ? ` It sees the whole workspace where ${someOf(remarks, 3)}.` : '';
  return `${tool} runs ${plural(parts.length, 'part')} on ${side} (${paths}): ${cause}.${wide}`;
}

/** Gets the results of parts: from the cache or a shard, or else by running them. */
export class PartRunner {
  readonly #context: JobContext;
  readonly #trees: Trees;
  readonly #workTreePlans = new Map<Job, Promise<Plan>>();

  constructor(context: JobContext, trees: Trees) {
    this.#context = context;
    this.#trees = trees;
  }

  async plan(job: Job, side: Side, only?: Set<string>): Promise<Plan> {
    const make = async (): Promise<Plan> => {
      const { source, isBase, packages } = side;
      if (only?.size !== 0) void this.#trees.listIgnored();
      const tree = this.#trees.of(source, isBase ? 'base' : 'head', await job.overrides?.(source), packages);
      return {
        ...side,
        job,
        tree,
        parts: only?.size === 0 ? [] : await job.parts(tree, only),
        ran: new Set(),
      };
    };
    if (side.source !== this.#context.workTree || only) return make();
    if (!this.#workTreePlans.has(job)) this.#workTreePlans.set(job, make());
    return { ...(await (this.#workTreePlans.get(job) as Promise<Plan>)), name: side.name };
  }

  async results(plan: Plan, parts: Part[]): Promise<Results> {
    const cached: Results = new Map();
    const missed = parts.filter((part) => {
      const json = part.key && this.#context.parts.get(part.key, part.path);
      if (json) cached.set(part, JSON.parse(json));
      return !json;
    });
    return new Map([...cached, ...(await this.run(plan, missed, (part) => whyItRuns(plan, part)))]);
  }

  /** Runs parts whatever the cache has, and caches what they find. */
  async run(plan: Plan, parts: Part[], why: (part: Part) => string): Promise<Results> {
    if (parts.length === 0) return new Map();
    const { job } = plan;
    const { host, settingsFrom, pool } = this.#context;
    // The changed files are scanned next, so the rules' host may as well start while the tool runs.
    if (plan.differing) pool.start();
    const side = plan.name + (settingsFrom.isBase ? " under the base's settings" : '');
    for (const [cause, list] of host.onExplain ? groupBy(parts, why) : [])
      host.onExplain?.(explanation(job.name, side, list, cause));

    const harm = parts.some((it) => it.harm === 'packages') ? 'packages' : parts.find((it) => it.harm)?.harm;
    const seesPackages = parts.some((it) => it.seesPackages);
    // A look at each file of a copy can take longer than the run of a few, so the one after the run has to do.
    return this.#runWith({ harm, seesPackages, trustsFiles: !!harm && job.isPerFile }, plan, parts, side);
  }

  async #runWith(needs: Needs, plan: Plan, parts: Part[], side: string): Promise<Results> {
    const { job } = plan;
    const checkout = await (await this.#treeToRun(plan, parts)).checkOut(needs);
    const results: Results = new Map();
    const found = new Map<Part, string>();
    const waiting = this.#context.activity.expect(parts.length);
    const running = inParallel(job.batches(parts, plan.tree), async (batch) => {
      const ran = await waiting.during(
        job.name,
        side,
        batch.map(({ path }) => path),
        () => job.run(checkout, batch),
      );
      batch.forEach((part, index) => {
        const json = JSON.stringify(ran.results[index], (name, value: unknown) =>
          typeof value === 'string' && ['message', 'trouble', 'warning'].includes(name)
            ? this.withoutFolders(value)
            : value,
        );
        results.set(part, JSON.parse(json));
        plan.ran.add(part);
        if (part.key && !ran.isUncacheable) found.set(part, json);
      });
    }).finally(waiting.end);
    // The parts that it finished before a failure still hold.
    await Promise.allSettled([running]);
    const changed = needs.harm && !this.#context.signal?.aborted ? await checkout.changedByRun() : [];
    if (changed.length > 0 && needs.trustsFiles)
      return this.#runWith({ ...needs, trustsFiles: false }, plan, parts, side);
    if (changed.length > 0)
      throw new DebtError(
        `${job.name} changed ${someOf(changed, 5)} in the copy that it ran in, and your own files are as they were. A tool must only report: switch off its fixes, or have git ignore what it writes.`,
      );
    if (found.size > 0) await this.#store(job, checkout, found);
    await running;
    return results;
  }

  /** Messages name files from the root. On Windows, a path may be spelt with either slash. */
  withoutFolders(text: string): string {
    const folders = [...this.#trees.copyFolders, this.#context.root];
    const prefixes = folders.flatMap((folder) => [folder + sep, `${folder.replaceAll(sep, '/')}/`]);
    return prefixes.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
  }

  /** If the work tree has the same parts, as it mostly does for what is staged, no copy need be written. */
  async #treeToRun({ job, tree, isBase, name }: Plan, parts: Part[]): Promise<Tree> {
    if (tree.source.isWorkTree || isBase || parts.some(({ key, harm }) => harm || !key)) return tree;
    const onDisk = await this.plan(job, { source: this.#context.workTree, name });
    const keys = new Set(onDisk.parts.map(({ key }) => key));
    return parts.every(({ key }) => keys.has(key)) ? onDisk.tree : tree;
  }

  /** A result is cached only if what it was made from is still what its key says. */
  async #store(job: Job, checkout: Checkout, found: Map<Part, string>): Promise<void> {
    const { saved, created } = checkout.changedByUser();
    const isSetting = (path: string): boolean => {
      const setting = job.settingAt?.(path);
      return setting !== undefined && !setting.partOf;
    };
    if ([...saved, ...created].some(isSetting) || !(await this.#trees.hasSamePackages())) return;
    for (const [part, json] of found) {
      // Nobody knows which imports a new file answers.
      const mayImport = part.reach !== 'file' && part.reach !== 'project';
      if (saved.some((it) => sees(part, it)) || created.some((it) => mayImport || sees(part, it))) continue;
      this.#context.parts.set(part.key as string, json, part.path);
    }
  }
}
