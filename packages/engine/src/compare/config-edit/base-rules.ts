import { join } from 'node:path';
import { CONFIG_NAMES, DebtError, type Ruleset, isConfigPath } from '@nx-debt/core';
import { chooseConfig } from '../../config/find-root';
import { pathFrom } from '../../files';
import type { Source } from '../../source/source';
import { type Location, needRepository } from '../../workspace/locate';
import { type OpenRules, openRules } from '../../workspace/open-rules';
import { type Workspace, withWorkspace } from '../../workspace/workspace';
import { BaseConfigFiles } from './base-config-files';
import type { Versions } from '../read-changes';

interface BaseRules {
  location: Location;
  rules: OpenRules;
}

/** Kept for as long as the base and today's rules are, since both may use the same installed packages. */
const loaded = new WeakMap<Source, WeakMap<object, BaseRules>>();

function rootConfigIn({ root, config, options }: Workspace, { base, head }: Versions): string | undefined {
  const today = config && pathFrom(root, config);
  // One that git does not have is the same for both sides.
  if (today && !base.entries.has(today) && !head.entries.has(today)) return config;
  const names = options.config === undefined ? CONFIG_NAMES : [today ?? ''];
  const name = chooseConfig(names.filter((it) => base.entries.has(it)));
  return name && join(root, name);
}

async function load(workspace: Workspace, versions: Versions): Promise<BaseRules | undefined> {
  const { root, cwd, isNx, host, workTree } = workspace;
  const { base } = versions;
  const config = rootConfigIn(workspace, versions);
  if (!config && ![...base.entries.keys()].some(isConfigPath)) return undefined;
  const repository = needRepository(workspace, 'compare');
  const location: Location = {
    ...{ root, cwd, isNx, host, config, repository },
    // The base may not know a rule that --rule names.
    options: { cache: workspace.options.cache, noCache: workspace.options.noCache },
    listing: Promise.resolve({ ...workTree, entries: base.entries }),
    openConfigFiles: (cache) => new BaseConfigFiles(repository, base, workTree, cache),
  };
  return { location, rules: await openRules(location) };
}

async function loadOnce(workspace: Workspace, versions: Versions): Promise<BaseRules | undefined> {
  const rules = loaded.get(versions.base)?.get(workspace.ruleset) ?? (await load(workspace, versions));
  if (rules) loaded.set(versions.base, new WeakMap([[workspace.ruleset, rules]]));
  return rules;
}

/**
 * Calls `use` with the rules as the base's configs define them, if it has any.
 * If they cannot be loaded or run, that is a warning, or an error if `isNeeded` then says so.
 */
export async function withBaseRules<T>(
  workspace: Workspace,
  versions: Versions,
  use: (base: Workspace) => Promise<T>,
  isNeeded: (base?: Ruleset) => boolean,
): Promise<T | undefined> {
  let base: BaseRules | undefined;
  try {
    base = await loadOnce(workspace, versions);
    if (!base) return undefined;
    const { signal, workTree, host } = workspace;
    const location = {
      ...base.location,
      host: { ...host, onProgress: undefined },
      options: { ...base.location.options, signal },
      listing: Promise.resolve(workTree),
    };
    return await withWorkspace(location, base.rules, use);
  } catch (error) {
    if (!(error instanceof DebtError) || workspace.signal?.aborted) throw error;
    const text = `The base's config cannot be used, so what this change's edit of it hides is not known. ${error.message}`;
    if (isNeeded(base?.rules.ruleset))
      throw new DebtError(`${text}\nFor a strict gate, edit the config in a change of its own.`);
    workspace.warn(text);
    return undefined;
  } finally {
    await base?.rules.pool.close();
  }
}
