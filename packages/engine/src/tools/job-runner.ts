import { DebtError, type PathTest, type Rule, messageOf } from '@nx-debt/core';
import { anyOf } from '../signals';
import type { Source } from '../git/source';
import { othersThatDiffer } from '../checkout/other-files';
import { Trees } from '../checkout/trees';
import { viewsOf } from '../projects/reach/views';
import { Activity } from './activity';
import { markDoubts } from './doubt';
import type { Linted } from './eslint/lint-files';
import type { FileToFix } from './eslint/protocol';
import type { EditedSetting, Findings, Job, JobContext, Setting, TreeRequest, TreeResult } from './job';
import { type ListedJob, listJobs } from './job-kinds';
import { type Generated, findGenerated } from './packages/generated-files';
import { UntrueRevision } from './packages/own-packages';
import { PartCache, type StoredParts } from './part-cache';
import { PartRunner } from './part-runner';
import type { JobRun } from './run-change';
import { toTreeResult } from './tree-result';
import { TrueRevisions } from './true-revisions';

/** What the runners of one call share, whichever settings they follow. */
export interface SharedTrees {
  trees?: Trees;
  last?: Promise<unknown>;
}

/** What the runner needs of a call, and tells it. */
export interface Caller {
  /** The parts that the call's shards carry. */
  shardParts(this: void): StoredParts[];
  warn(text: string): void;
  /** Gets the files that hold the tools' settings. */
  toolFiles: Set<string>;
  sharedTrees: SharedTrees;
}

/** A doubtful run gives no verdict. On an earlier revision it is only a warning, since a change must be able to repair that. */
function trusted(found: Findings): Findings {
  if (found.trouble) throw new DebtError(found.trouble);
  return found;
}

/** Runs the rules that may read any file, on the work tree or on a copy of a source. */
export class JobRunner {
  readonly #context: JobContext;
  readonly #caller: Caller;
  readonly #trees: Trees;
  readonly #parts: PartRunner;
  readonly #revisions: TrueRevisions;
  readonly #closing = new AbortController();
  readonly #removals: (() => void)[] = [];
  #jobs?: ListedJob[];

  constructor(
    context: Omit<JobContext, 'parts' | 'activity' | 'onClose' | 'settingsOthers' | 'othersOf'>,
    caller: Caller,
  ) {
    const trees = (this.#trees = caller.sharedTrees.trees ??= new Trees(context));
    this.#context = {
      ...context,
      settingsOthers: { files: new Map(), links: new Map() },
      othersOf: (source) => trees.listedOthers(source),
      parts: new PartCache(context.cache, caller.shardParts),
      activity: new Activity(context.host.onStatus),
      signal: anyOf([context.signal, this.#closing.signal]),
      onClose: (remove) => this.#removals.push(remove),
    };
    this.#caller = caller;
    this.#parts = new PartRunner(this.#context, trees);
    this.#revisions = new TrueRevisions(this.#context, trees, this.#parts);
  }

  /** The matches by path. */
  matches(source: Source, request: TreeRequest = {}): Promise<TreeResult> {
    const { base, kind, rules, mayLeaveGaps } = request;
    return this.#inTurn(async (all) => {
      const jobs = all.filter(
        (it) => it.kind === (kind ?? it.kind) && (!rules || it.rules.some((id) => rules.includes(id))),
      );
      const found: Findings[] = [];
      const runs: JobRun[] = [];
      const failures: TreeResult['failures'] = [];
      for (const listed of jobs) {
        try {
          const run = base && (await this.#revisions.runChange(listed, source, base, request.wanted));
          const own = run?.after ?? (await this.#revisions.runSource(listed, source, request));
          found.push(run || source.isWorkTree ? trusted(own) : own);
          if (run) runs.push(run);
        } catch (error) {
          const isOfBase = base && error instanceof DebtError && this.#context.settingsFrom.isBase;
          if (!isOfBase && !(mayLeaveGaps && error instanceof UntrueRevision)) throw error;
          failures.push({ rules: listed.rules, message: this.#parts.withoutFolders(messageOf(error)) });
        }
        this.#context.signal?.throwIfAborted();
      }
      await markDoubts(this.#context, runs);
      const uncredited = runs.flatMap((it) => (it.isUncredited ? it.rules : []));
      const before = base && this.#toResult(runs.map((it) => it.before));
      return Object.assign(this.#toResult(found), { before, failures, uncredited });
    });
  }

  /** Has the ESLint of a tool rule fix some files of the work tree in memory. Nothing of that is cached. */
  fix(rule: Rule, source: Source, files: Map<string, FileToFix>): Promise<Map<string, Linted | null>> {
    return this.#inTurn(async (jobs) => {
      const { job } = jobs.find((it) => it.job.group?.rules.has(rule)) as ListedJob;
      const plan = await this.#parts.plan(job, { source, name: 'the work tree' });
      const parts = plan.parts
        .filter(({ path }) => files.has(path))
        .map((part) => ({ ...part, key: undefined, toFix: files.get(part.path) }));
      const results = await this.#parts.run(plan, parts, () => 'it is to apply its fixes');
      return new Map([...results].map(([{ path }, result]) => [path, result as Linted | null]));
    });
  }

  /** Those of some files that hold a tool's settings, once for each job that they are for. */
  settingsAmong(
    paths: string[],
    settingAt = (job: Job, path: string): Setting | undefined => job.settingAt?.(path),
  ): Promise<EditedSetting[]> {
    return this.#inTurn(async (jobs) =>
      jobs.flatMap(({ job, rules }) =>
        paths.flatMap((path) => {
          const setting = settingAt(job, path);
          return setting ? { ...setting, path, toolRules: rules } : [];
        }),
      ),
    );
  }

  /** The links that differ between two sides, and the files outside the workspace or in submodules, with those that hold a tool's settings. */
  async otherChanges(...sides: [Source, Source]): Promise<{ paths: string[]; settings: EditedSetting[] }> {
    const [before, after] = await Promise.all([
      this.#trees.listedOthers(sides[0]),
      this.#trees.listedOthers(sides[1]),
    ]);
    const paths = othersThatDiffer(before, after);
    const settings = await this.settingsAmong(paths, (job, path) =>
      job.otherSettingAt?.(path, before.links.has(path) || after.links.has(path)),
    );
    return { paths, settings };
  }

  /** Runs the parts at some paths of the work tree, but none that sees all of it, and returns what a shard is to carry. */
  partsAt(isOwn: PathTest): Promise<Map<string, StoredParts>> {
    return this.#inTurn(async (jobs) => {
      const used = (this.#context.parts.used = new Map());
      for (const { job } of jobs) {
        const plan = await this.#parts.plan(job, { source: this.#context.workTree, name: 'the work tree' });
        const own = plan.parts.filter(({ key, reach, path }) => key && reach !== 'workspace' && isOwn(path));
        await this.#parts.results(plan, own);
      }
      return used;
    });
  }

  /** What the jobs would see of the work tree. It runs none. */
  survey(): Promise<{ checks: string[]; generated: (Generated & { project: string })[] }> {
    return this.#inTurn(async (jobs) => {
      const { workTree } = this.#context;
      const checks = new Set<string>();
      const generated: (Generated & { project: string })[] = [];
      for (const { job } of jobs) {
        const plan = await this.#parts.plan(job, { source: workTree, name: 'the work tree' });
        for (const check of plan.parts.flatMap((it) => it.checks ?? [])) checks.add(check);
        if (!plan.parts.some(({ seesPackages }) => seesPackages)) continue;
        const { projectOf } = await viewsOf(this.#context, plan.tree).projects();
        for (const it of await findGenerated(this.#context, plan, [...workTree.entries.keys()]))
          generated.push({ ...it, project: projectOf(it.source) });
      }
      return { checks: [...checks], generated };
    });
  }

  /** Stops what still runs. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#caller.sharedTrees.last;
    for (const remove of this.#removals.splice(0)) remove();
  }

  /** Calls take turns, and so do their jobs, since a tool may use every core and much memory. */
  #inTurn<T>(work: (jobs: ListedJob[]) => Promise<T>): Promise<T> {
    const { sharedTrees } = this.#caller;
    const running = Promise.resolve(sharedTrees.last).then(async () => {
      try {
        this.#context.signal?.throwIfAborted();
        this.#context.settingsOthers = await this.#trees.listedOthers(this.#context.settingsFrom.source);
        const jobs = (this.#jobs ??= listJobs(this.#context));
        for (const path of jobs.flatMap(({ job }) => job.settings ?? [])) this.#caller.toolFiles.add(path);
        return await work(jobs);
      } catch (error) {
        if (error instanceof DebtError) error.message = this.#parts.withoutFolders(error.message);
        throw error;
      }
    });
    sharedTrees.last = running.catch(() => {});
    return running;
  }

  #toResult(found: Findings[]): TreeResult {
    for (const text of found.flatMap(({ warnings, trouble }) => warnings.concat(trouble ?? [])))
      this.#caller.warn(this.#parts.withoutFolders(text));
    return toTreeResult(this.#context.ruleset, found);
  }
}
