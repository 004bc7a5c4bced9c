import { DebtError, type PathTest } from '@nx-debt/core';
import { anyOf } from '../signals';
import type { Source } from '../source/source';
import { Trees } from '../tree/trees';
import type { Findings, Job, JobContext, TreeRequest, TreeResult } from './job';
import { listJobs } from './job-kinds';
import { PackageJudge } from './packages/judge-packages';
import { PartCache, type StoredParts } from './part-cache';
import { PartRunner, coversAny } from './part-runner';
import { runChange, wantedPaths } from './run-change';
import { underBothSettings } from './settings-edit';
import { toTreeResult } from './tree-result';

/** What the runner needs of a call, and tells it. */
export interface Caller {
  /** The parts that the call's shards carry. */
  shardParts(this: void): StoredParts[];
  warn(text: string): void;
  /** Gets the files that hold the tools' settings. */
  configFiles: Set<string>;
}

/** Runs the rules that may read any file, on the work tree or on a temporary copy of another source. */
export class JobRunner {
  readonly #context: JobContext;
  readonly #caller: Caller;
  readonly #trees: Trees;
  readonly #parts: PartRunner;
  readonly #closing = new AbortController();
  readonly #removals: (() => void)[] = [];
  #jobs?: Map<Job, string>;
  #last: Promise<unknown> = Promise.resolve();

  constructor(context: Omit<JobContext, 'parts' | 'onClose'>, caller: Caller) {
    this.#context = {
      ...context,
      parts: new PartCache(context.cache, caller.shardParts),
      signal: anyOf([context.signal, this.#closing.signal]).signal,
      onClose: (remove) => this.#removals.push(remove),
    };
    this.#caller = caller;
    this.#trees = new Trees(this.#context);
    this.#parts = new PartRunner(this.#context, this.#trees);
  }

  /** The matches by path. */
  matches(source: Source, { base, wanted, kind }: TreeRequest = {}): Promise<TreeResult> {
    return this.#inTurn(async (jobs) => {
      const before: Findings[] = [];
      const after: Findings[] = [];
      const packages =
        base && new PackageJudge(this.#context, this.#trees, this.#parts, [base.source, source]);
      for (const job of jobs) {
        if (kind && this.#jobs?.get(job) !== kind) continue;
        if (base && packages) {
          const [inBase, inHead] = await packages.sidesFor(job);
          const found = await runChange(this.#parts, job, { ...base, source: inBase }, inHead, wanted);
          const runsTool = job.group !== undefined || this.#jobs?.get(job) === 'eslint';
          before.push(runsTool ? await packages.withDoubt(job, found) : found[0]);
          after.push(found[1]);
        } else after.push(await this.#runSource(job, source, wanted));
        this.#context.signal?.throwIfAborted();
      }
      const earlier = this.#toResult(before);
      return Object.assign(this.#toResult(after), { before: earlier });
    });
  }

  /** For each tool whose settings a change edits, what it finds in the base with and without that edit. */
  settingsEdits(
    base: NonNullable<TreeRequest['base']>,
  ): Promise<Record<'own' | 'todays', Findings['matches']>[]> {
    return this.#inTurn(async (jobs) => {
      const edits = [];
      for (const job of jobs) edits.push(await underBothSettings(this.#parts, job, base));
      return edits.filter((it) => it !== undefined);
    });
  }

  /** Runs the parts at some paths of the work tree, but none that sees all of it, and returns what a shard is to carry. */
  partsAt(isOwn: PathTest): Promise<Map<string, StoredParts>> {
    return this.#inTurn(async (jobs) => {
      const used = (this.#context.parts.used = new Map());
      for (const job of jobs) {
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
  #inTurn<T>(work: (jobs: Job[]) => Promise<T>): Promise<T> {
    const running = this.#last.then(async () => {
      try {
        this.#context.signal?.throwIfAborted();
        const jobs = [...(this.#jobs ??= listJobs(this.#context)).keys()];
        for (const path of jobs.flatMap(({ settings = [] }) => settings)) this.#caller.configFiles.add(path);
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
    return job.score(plan.tree, [...(await this.#parts.results(plan, parts))]);
  }

  #toResult(found: Findings[]): TreeResult {
    for (const text of found.flatMap(({ warnings }) => warnings))
      this.#caller.warn(this.#parts.withoutFolders(text));
    return toTreeResult(found);
  }
}
