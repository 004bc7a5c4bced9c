import { DebtError, type PathTest } from '@nx-debt/core';
import { anyOf } from '../signals';
import type { Source } from '../git/source';
import { Trees } from '../checkout/trees';
import { type JobRun, markDoubts } from './doubt';
import type { EditedSetting, Findings, Job, JobContext, TreeRequest, TreeResult } from './job';
import { type ListedJob, listJobs } from './job-kinds';
import { PackageJudge } from './packages/judge-packages';
import { PartCache, type StoredParts } from './part-cache';
import { PartRunner, coversAny } from './part-runner';
import { runChange, wantedPaths } from './run-change';
import { toTreeResult } from './tree-result';

/** What the runner needs of a call, and tells it. */
export interface Caller {
  /** The parts that the call's shards carry. */
  shardParts(this: void): StoredParts[];
  warn(text: string): void;
  /** Gets the files that hold the tools' settings. */
  toolFiles: Set<string>;
}

/** A doubtful run gives no verdict. On an earlier revision it is only a warning, since a change must be able to repair that. */
function trusted(found: Findings): Findings {
  if (found.trouble) throw new DebtError(found.trouble);
  return found;
}

/** Runs the rules that may read any file, on the work tree or on a temporary copy of another source. */
export class JobRunner {
  readonly #context: JobContext;
  readonly #caller: Caller;
  readonly #trees: Trees;
  readonly #parts: PartRunner;
  readonly #closing = new AbortController();
  readonly #removals: (() => void)[] = [];
  #jobs?: ListedJob[];
  #last: Promise<unknown> = Promise.resolve();

  constructor(context: Omit<JobContext, 'parts' | 'onClose'>, caller: Caller) {
    this.#context = {
      ...context,
      parts: new PartCache(context.cache, caller.shardParts),
      signal: anyOf([context.signal, this.#closing.signal]),
      onClose: (remove) => this.#removals.push(remove),
    };
    this.#caller = caller;
    this.#trees = new Trees(this.#context);
    this.#parts = new PartRunner(this.#context, this.#trees);
  }

  /** The matches by path. */
  matches(source: Source, { base, wanted, kind, rules }: TreeRequest = {}): Promise<TreeResult> {
    return this.#inTurn(async (all) => {
      const jobs = all.filter(
        (it) => it.kind === (kind ?? it.kind) && (!rules || it.rules.some((id) => rules.includes(id))),
      );
      if (!base) {
        const found: Findings[] = [];
        for (const { job } of jobs) {
          found.push(await this.#runSource(job, source, wanted));
          this.#context.signal?.throwIfAborted();
        }
        return this.#toResult(found);
      }

      const packages = new PackageJudge(this.#context, this.#trees, [base.source, source]);
      const runs: JobRun[] = [];
      const failures: TreeResult['failures'] = [];
      for (const listed of jobs) {
        try {
          const [inBase, inHead] = await packages.sidesFor(listed.job);
          const [before, after] = await runChange(
            this.#parts,
            listed,
            { ...base, source: inBase },
            inHead,
            wanted,
          );
          runs.push({ ...listed, before, after: trusted(after) });
        } catch (error) {
          if (!(error instanceof DebtError && this.#context.settingsFrom.isBase)) throw error;
          failures.push({ rules: listed.rules, message: this.#parts.withoutFolders(error.message) });
        }
        this.#context.signal?.throwIfAborted();
      }
      const change = { base: base.source, head: source, differing: base.differing };
      await markDoubts(
        { context: this.#context, trees: this.#trees, runner: this.#parts, packages },
        change,
        runs,
      );
      const before = this.#toResult(runs.map((it) => it.before));
      return Object.assign(this.#toResult(runs.map((it) => it.after)), { before, failures });
    });
  }

  /** Those of some files that hold a tool's settings, once for each job that they are for. */
  settingsAmong(paths: string[]): Promise<EditedSetting[]> {
    return this.#inTurn(async (jobs) =>
      jobs.flatMap(({ job, rules }) =>
        paths.flatMap((path) => {
          const setting = job.settingAt?.(path);
          return setting ? { ...setting, path, toolRules: rules } : [];
        }),
      ),
    );
  }

  /** Runs the parts at some paths of the work tree, but none that sees all of it, and returns what a shard is to carry. */
  partsAt(isOwn: PathTest): Promise<Map<string, StoredParts>> {
    return this.#inTurn(async (jobs) => {
      const used = (this.#context.parts.used = new Map());
      for (const { job } of jobs) {
        const plan = await this.#parts.plan(job, this.#context.workTree, 'head');
        const own = plan.parts.filter(({ key, reach, path }) => key && reach !== 'workspace' && isOwn(path));
        await this.#parts.results(plan, own);
      }
      return used;
    });
  }

  /** Stops what still runs, and removes the temporary trees. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#last;
    await this.#trees.close();
    for (const remove of this.#removals.splice(0)) remove();
  }

  /** Calls take turns, and so do their jobs, since a tool may use every core and much memory. */
  #inTurn<T>(work: (jobs: ListedJob[]) => Promise<T>): Promise<T> {
    const running = this.#last.then(async () => {
      try {
        this.#context.signal?.throwIfAborted();
        const jobs = (this.#jobs ??= listJobs(this.#context));
        for (const path of jobs.flatMap(({ job }) => job.settings ?? [])) this.#caller.toolFiles.add(path);
        return await work(jobs);
      } catch (error) {
        if (error instanceof DebtError) error.message = this.#parts.withoutFolders(error.message);
        throw error;
      }
    });
    this.#last = running.catch(() => {});
    return running;
  }

  async #runSource(job: Job, source: Source, wanted?: PathTest): Promise<Findings> {
    const plan = await this.#parts.plan(job, source, 'head');
    const paths = wanted && wantedPaths([source], wanted);
    const parts = paths ? plan.parts.filter((part) => coversAny(part, paths)) : plan.parts;
    const found = await job.score(plan.tree, [...(await this.#parts.results(plan, parts))]);
    return source.isWorkTree ? trusted(found) : found;
  }

  #toResult(found: Findings[]): TreeResult {
    for (const text of found.flatMap(({ warnings, trouble }) => warnings.concat(trouble ?? [])))
      this.#caller.warn(this.#parts.withoutFolders(text));
    return toTreeResult(found);
  }
}
