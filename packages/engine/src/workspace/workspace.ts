import { type Ruleset, messageOf } from '@nx-debt/core';
import type { EditedSetting, TreeRequest, TreeResult } from '../tools/job';
import type { JobRunner } from '../tools/job-runner';
import type { StoredParts } from '../tools/part-cache';
import type { Scanner } from '../scan/scan';
import type { Source } from '../git/source';
import type { WorkTree } from '../git/work-tree';
import { withChosenCodes } from './chosen-codes';
import type { Location } from './locate';
import type { OpenRules } from './open-rules';

/** What one call of an analyzer works with: its rules and its listing, and the call's own options and warnings. */
export interface Workspace extends Omit<Location, 'listing'>, OpenRules {
  workTree: WorkTree;
  signal?: AbortSignal;
  /** In the order in which they arose. A result holds this very list, so it also gets those that arise at the end. */
  warnings: string[];
  warn(text: string): void;
  /** The matches of the rules that may read any file, by path. */
  treeMatches(source: Source, request?: TreeRequest): Promise<TreeResult>;
  /** Those of some files that hold a tool's settings. */
  toolSettingsAmong(paths: string[]): Promise<EditedSetting[]>;
  /** The files that hold the settings of the tools which have run. */
  toolFiles: Set<string>;
  jobRunner(): Promise<JobRunner>;
  recall?: Scanner['recall'];
  /** Each gives the parts of some shards, and is called when a tool's result is not in the cache. */
  shardParts: (() => StoredParts[])[];
}

export const hasTreeRules = (ruleset: Ruleset): boolean =>
  ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'tree').length > 0);

/** The workspace with its file rules alone. */
export const withoutTreeRules = (workspace: Workspace): Workspace => ({
  ...workspace,
  treeMatches: async () => new Map(),
  toolSettingsAmong: async () => [],
});

/** Makes one call. Then it removes the temporary trees and saves the caches, also after a failure. */
export async function withWorkspace<T>(
  location: Location,
  rules: OpenRules,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { options, host } = location;
  const workTree = await location.listing;
  const warnings = new Array<string>();
  const warned = new Set<string>();
  const warn = (text: string): void => void (warned.has(text) || (warned.add(text) && warnings.push(text)));
  let jobRunner: Promise<JobRunner> | undefined;
  const openJobRunner = async (): Promise<JobRunner> =>
    new (await import('../tools/job-runner')).JobRunner(
      {
        ...workspace,
        settingsFrom: location.settingsFrom ?? { source: workTree, folder: location.root },
        cache: (rules.jobCache.opened ??= rules.jobCache.open()),
        keepsState: options.cache !== false && !options.noCache,
        policyModule: host.policyModule,
        hasNxGraph: host.projects !== undefined,
      },
      { ...workspace, shardParts: () => workspace.shardParts.flatMap((load) => load()) },
    );
  const workspace: Workspace = {
    ...location,
    ...rules,
    repository: workTree.repository,
    workTree,
    toolFiles: new Set(),
    signal: options.signal,
    warnings,
    warn,
    shardParts: [],
    jobRunner: () => (jobRunner ??= openJobRunner()),
    treeMatches: async (source, request) =>
      hasTreeRules(rules.ruleset)
        ? withChosenCodes(rules.ruleset, await (await workspace.jobRunner()).matches(source, request))
        : new Map(),
    toolSettingsAmong: async (paths) =>
      hasTreeRules(rules.ruleset) ? (await workspace.jobRunner()).settingsAmong(paths) : [],
  };
  try {
    if (workTree.lacksGit)
      warn(
        'git is not installed, so files were found by .gitignore alone. A tracked file that it matches is missed.',
      );
    if (options.requireBranch !== undefined || options.requireClean || options.requireUpToDate)
      await (await import('./guards')).applyGuards(location.root, workTree, options);
    return await use(workspace);
  } finally {
    await (await jobRunner)?.close();
    try {
      for (const cache of [rules.configCache, rules.cache, rules.jobCache.opened]) cache?.save();
    } catch (error) {
      warn(`The cache was not saved, so the next run scans again. ${messageOf(error)}`);
    }
  }
}
