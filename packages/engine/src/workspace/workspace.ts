import { type Ruleset, messageOf } from '@nx-debt/core';
import type { TreeResult } from '../jobs/rule-source';
import type { TreeRunner } from '../jobs/tree-runner';
import type { Source } from '../source/source';
import type { WorkTree } from '../source/work-tree';
import type { Location } from './locate';
import type { OpenRules } from './open-rules';

/** What one call of an analyzer works with: its rules and its listing, and the call's own options and warnings. */
export interface Workspace extends Omit<Location, 'listing'>, OpenRules {
  workTree: WorkTree;
  signal?: AbortSignal;
  /** In the order in which they arose. A result holds this very list, so it also gets those that arise at the end. */
  warnings: string[];
  warn(text: string): void;
  /** The matches of the rules that may read any file, by path. For the base of a change, give the paths that it touches. */
  treeMatches(source: Source, differing?: Set<string>): Promise<TreeResult>;
}

export const hasTreeRules = (ruleset: Ruleset): boolean =>
  ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'tree').length > 0);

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
  let treeRunner: Promise<TreeRunner> | undefined;
  const workspace: Workspace = {
    ...location,
    ...rules,
    repository: workTree.repository,
    workTree,
    configFiles: new Set(rules.configFiles),
    signal: options.signal,
    warnings,
    warn,
    async treeMatches(source, differing) {
      if (!hasTreeRules(rules.ruleset)) return new Map();
      treeRunner ??= import('../jobs/tree-runner').then(
        ({ TreeRunner }) =>
          new TreeRunner(
            { ...workspace, policyModule: host.policyModule },
            { ...workspace, seed: rules.ruleset.scopes.map(rules.cacheSeed).join() },
          ),
      );
      return (await treeRunner).run(source, differing);
    },
  };
  try {
    if (workTree.lacksGit)
      warn(
        'git is not installed, so files were found by .gitignore alone. A tracked file that it matches is missed.',
      );
    if (options.requireBranch !== undefined || options.requireClean || options.requireUpToDate)
      await (await import('./guards')).applyGuards(workspace);
    return await use(workspace);
  } finally {
    await (await treeRunner)?.close();
    try {
      for (const cache of [rules.configCache, rules.cache]) cache.save();
    } catch (error) {
      warn(`The cache was not saved, so the next run scans again. ${messageOf(error)}`);
    }
  }
}
