import { join } from 'node:path';
import { CONFIG_NAMES, isConfigPath } from '@nx-debt/core';
import { chooseConfig } from '../config/find-root';
import { pathFrom } from '../files';
import type { Source } from '../git/source';
import { stoppingOnAbort } from '../scan/pool';
import type { KeptSettings } from './locate';
import { type OpenRules, openRules } from './open-rules';
import { type Workspace, keepsState, withWorkspace } from './workspace';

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
  const { Trees } = await import('../checkout/trees');
  const {
    kept: { settings: revisions },
    ruleset,
  } = workspace;
  const name = isBase ? 'base' : 'index';
  const known = revisions.get(name) as Kept | undefined;
  if (known?.source === source && known.ruleset.root.layer === ruleset.root.layer) return known;
  await known?.close();
  const trees = new Trees({
    ...workspace,
    signal: undefined,
    isForSettings: true,
    cache: workspace.configCache,
    keepsState: keepsState(workspace.options),
  });
  const kept: Kept = {
    source,
    ruleset,
    folder: trees
      .of(source, 'settings')
      .checkOut()
      .then(({ folder }) => folder),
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
  const located: Workspace = {
    ...workspace,
    config: hasSameRules ? workspace.config : rootConfig(workspace, revision, folder),
    settingsFrom: { source, folder, isBase },
    // What there is to say of the base's settings is no concern of this change.
    ...(isBase && { warn: () => {}, host: { ...workspace.host, onProgress: undefined } }),
  };
  if (hasSameRules) return withWorkspace(located, use);
  const rules = await (kept.rules ??= openRules(located, workspace));
  return stoppingOnAbort(rules.pool, workspace.signal, () =>
    withWorkspace({ ...located, ...rules, recall: undefined }, use),
  );
}
