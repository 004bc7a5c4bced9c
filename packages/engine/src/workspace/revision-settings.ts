import { join } from 'node:path';
import { CONFIG_NAMES, isConfigPath } from '@nx-debt/core';
import { chooseConfig } from '../config/find-root';
import { pathFrom } from '../files';
import type { Source } from '../git/source';
import { Trees } from '../checkout/trees';
import type { KeptSettings, Location } from './locate';
import { type OpenRules, openRules } from './open-rules';
import { type Workspace, withWorkspace } from './workspace';

/** A revision whose settings are to judge in place of today's. */
export interface SettingsRevision {
  source: Source;
  isBase: boolean;
  /** Its debt configs are today's, and only a tool's settings differ. */
  hasSameRules: boolean;
  /** Whether git has today's root config on the change's other side. If on neither, it holds for both. */
  isConfigInGit: boolean;
}

interface Kept extends KeptSettings {
  source: Source;
  ruleset: Workspace['ruleset'];
  rules?: Promise<OpenRules>;
}

/** The path of a revision's root config, given that its files are in `folder`. */
function rootConfig(
  { root, config, options }: Workspace,
  revision: SettingsRevision,
  folder: string,
): string | undefined {
  const { entries } = revision.source;
  const todays = config && pathFrom(root, config);
  if (todays && !revision.isConfigInGit && !entries.has(todays)) return config;
  const names = options.config === undefined ? CONFIG_NAMES : [todays ?? ''];
  const name = chooseConfig(names.filter((it) => entries.has(it)));
  return name && join(folder, name);
}

/** An editor judges one base at every key, so its copy is kept for as long as it and today's rules are. */
async function keptCopy(workspace: Workspace, { source, isBase }: SettingsRevision): Promise<Kept> {
  const { revisions, ruleset } = workspace;
  const name = isBase ? 'base' : 'index';
  const known = revisions.get(name) as Kept | undefined;
  if (known?.source === source && known.ruleset.root.layer === ruleset.root.layer) return known;
  await known?.close();
  const trees = new Trees({ ...workspace, signal: undefined, cache: workspace.configCache });
  const kept: Kept = {
    source,
    ruleset,
    folder: trees.of(source, 'base').checkOut(),
    async close() {
      await (await kept.rules?.catch(() => undefined))?.pool.close();
      await trees.close();
    },
  };
  revisions.set(name, kept);
  return kept;
}

/**
 * Calls `use` with a workspace that judges by a revision's own configs and tool settings, or with none if it has no
 * debt config. The revision is written to a folder, so a config finds its own files however it reads them.
 */
export async function withSettingsOf<T>(
  workspace: Workspace,
  revision: SettingsRevision,
  use: (workspace?: Workspace) => Promise<T>,
): Promise<T> {
  const { source, isBase, hasSameRules } = revision;
  if (!rootConfig(workspace, revision, '') && ![...source.entries.keys()].some(isConfigPath)) return use();
  const kept = await keptCopy(workspace, revision);
  const folder = await kept.folder;
  const { root, cwd, isNx, options, host, repository, revisions, workTree, signal } = workspace;
  const location: Location = {
    ...{ root, cwd, isNx, repository, revisions },
    config: hasSameRules ? workspace.config : rootConfig(workspace, revision, folder),
    // The guards have held already.
    options: { ...options, requireBranch: undefined, requireClean: false, requireUpToDate: false },
    host: isBase ? { ...host, onProgress: undefined } : host,
    listing: Promise.resolve(workTree),
    settingsFrom: { source, folder, isBase },
  };
  const {
    ruleset,
    serialized,
    files,
    configFiles,
    cache,
    configCache,
    jobCache,
    pool,
    identity,
    rulesHash,
    cacheSeed,
  } = workspace;
  const todays: OpenRules = {
    ruleset,
    serialized,
    files,
    configFiles,
    cache,
    configCache,
    jobCache,
    pool,
    identity,
    rulesHash,
    cacheSeed,
  };
  const rules = hasSameRules ? todays : await (kept.rules ??= openRules(location, todays));
  const stop = (): void => void rules.pool.close();
  signal?.addEventListener('abort', stop);
  try {
    return await withWorkspace(location, rules, async (other) => {
      other.shardParts.push(...workspace.shardParts);
      return use(other);
    });
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}
