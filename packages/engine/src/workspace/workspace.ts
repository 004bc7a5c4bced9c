import { type Ruleset, messageOf } from '@nx-debt/core';
import type { Source } from '../git/source';
import type { WorkTree } from '../git/work-tree';
import type { CommonOptions } from '../options';
import type { Scanner } from '../scan/scan';
import type { EditedSetting, TreeRequest, TreeResult } from '../tools/job';
import type { JobRunner, SharedTrees } from '../tools/job-runner';
import type { StoredParts } from '../tools/part-cache';
import { withChosenCodes } from './chosen-codes';
import type { Location } from './locate';
import type { OpenRules } from './open-rules';

/** What one call of an analyzer works with: its rules and its listing, and the call's own options and warnings. */
export interface Workspace extends Location, OpenRules {
  workTree: WorkTree;
  signal?: AbortSignal;
  /** In the order in which they arose. A result holds this very list, so it also gets those that arise at the end. */
  warnings: string[];
  warn(text: string): void;
  /** The matches of the rules that may read any file, by path. */
  treeMatches(source: Source, request?: TreeRequest): Promise<TreeResult>;
  /** Those of some files that hold a tool's settings. */
  toolSettingsAmong(paths: string[]): Promise<EditedSetting[]>;
  otherChanges: JobRunner['otherChanges'];
  /** The files that hold the settings of the tools which have run. */
  toolFiles: Set<string>;
  jobRunner(): Promise<JobRunner>;
  sharedTrees: SharedTrees;
  recall?: Scanner['recall'];
  /** Each gives the parts of some shards, and is called when a tool's result is not in the cache. */
  shardParts: (() => StoredParts[])[];
}

export const keepsState = ({ cache, noCache }: CommonOptions): boolean => cache !== false && !noCache;

export const hasTreeRules = (ruleset: Ruleset): boolean =>
  ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'tree').length > 0);

/** The workspace with its file rules alone. */
export const withoutTreeRules = (workspace: Workspace): Workspace => ({
  ...workspace,
  treeMatches: async () => new Map(),
  toolSettingsAmong: async () => [],
  otherChanges: async () => ({ paths: [], settings: [] }),
});

/** The warnings of one call, each once. */
function collectWarnings(): Pick<Workspace, 'warnings' | 'warn'> {
  const warnings: string[] = [];
  const warned = new Set<string>();
  return { warnings, warn: (text) => void (warned.has(text) || (warned.add(text) && warnings.push(text))) };
}

/**
 * Makes one call. Then it lets go of the copies and saves the caches, also after a failure. To judge by other
 * rules or settings within a call, give it that call's workspace with those replaced: the two share their warnings.
 */
export async function withWorkspace<T>(
  given: Location & OpenRules & Partial<Workspace>,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { root, options, host, ruleset, jobCache } = given;
  const workTree = await given.listing;
  let jobRunner: Promise<JobRunner> | undefined;
  const openJobRunner = async (): Promise<JobRunner> =>
    new (await import('../tools/job-runner')).JobRunner(
      {
        ...workspace,
        settingsFrom: given.settingsFrom ?? { source: workTree, folder: root },
        cache: (jobCache.opened ??= jobCache.open()),
        keepsState: keepsState(options),
        policyModule: host.policyModule,
        hasNxGraph: host.projects !== undefined,
      },
      { ...workspace, shardParts: () => workspace.shardParts.flatMap((load) => load()) },
    );
  const workspace: Workspace = {
    ...collectWarnings(),
    shardParts: [],
    sharedTrees: {},
    ...given,
    repository: workTree.repository,
    workTree,
    toolFiles: new Set(),
    signal: options.signal,
    jobRunner: () => (jobRunner ??= openJobRunner()),
    treeMatches: async (source, request) =>
      hasTreeRules(ruleset)
        ? withChosenCodes(ruleset, await (await workspace.jobRunner()).matches(source, request))
        : new Map(),
    otherChanges: async (...sides) => (await workspace.jobRunner()).otherChanges(...sides),
    toolSettingsAmong: async (paths) =>
      hasTreeRules(ruleset) ? (await workspace.jobRunner()).settingsAmong(paths) : [],
  };
  try {
    if (workTree.lacksGit)
      workspace.warn(
        'git is not installed, so files were found by .gitignore alone. A tracked file that it matches is missed.',
      );
    return await use(workspace);
  } finally {
    await (await jobRunner)?.close();
    if (!given.sharedTrees) await workspace.sharedTrees.trees?.close();
    try {
      for (const cache of [given.configCache, given.cache, jobCache.opened]) cache?.save();
    } catch (error) {
      workspace.warn(`The cache was not saved, so the next run scans again. ${messageOf(error)}`);
    }
  }
}
