import { DebtError, type PathTest, type Ruleset, folderOf, isConfigPath, isInside } from '@nx-debt/core';
import { movedFolders } from '../checkout/moved-folders';
import { pathFrom } from '../files';
import type { Source } from '../git/source';
import { findReaders } from '../workspace/find-readers';
import { withRepeatedConfigs } from '../workspace/repeated-configs';
import type { Workspace } from '../workspace/workspace';
import { type ChangeSources, changeBetween } from './change-sources';
import { type SettingsEdit, findEdits } from './edited-settings';

/** The settings that judge a change. */
export interface BothSettings {
  today: Workspace;
  /** The same workspace under the base's settings, if the change edits any, the base has a config, and they work. */
  base?: Workspace;
  edits: SettingsEdit[];
  /** Today's, and then the base's if the change edits settings and they load. */
  rulesets: Ruleset[];
  /** Why the base's settings cannot be used. */
  baseError?: string;
  /** The folders that move with their config: where each was, by where it is. */
  moves: Map<string, string>;
}

/** Calls `use` with a workspace under the settings of one side, which differ from those of the `other` by `edits`. */
async function withSide<T>(
  workspace: Workspace,
  { source, other, edits, isBase }: { source: Source; other: Source; edits: SettingsEdit[]; isBase: boolean },
  use: (workspace?: Workspace) => Promise<T>,
): Promise<T> {
  const { withSettingsOf } = await import('../workspace/revision-settings');
  const config = workspace.config && pathFrom(workspace.serialized.root, workspace.config);
  const hasSameRules = edits.every(({ toolRules }) => toolRules);
  return withSettingsOf(
    workspace,
    { source, isBase, hasSameRules, isConfigInGit: other.entries.has(config ?? '') },
    use,
  );
}

/** A commit is judged by the settings that it will have, and not by edits of them that are not staged. */
export async function withStagedSettings<T>(
  workspace: Workspace,
  index: Source,
  use: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { workTree } = workspace;
  const edits = await findEdits(workspace, changeBetween(workspace, index, workTree));
  if (edits.length === 0) return use(workspace);
  return withSide(workspace, { source: index, other: index, edits, isBase: false }, (staged = workspace) =>
    use(staged),
  );
}

/** The files that differ are scanned anyway, so the rules are tried on the others. */
export async function findReadersOfBoth(
  { today, base }: BothSettings,
  { head, differing }: ChangeSources,
  wanted: PathTest = () => true,
): Promise<void> {
  for (const workspace of base ? [today, base] : [today])
    await findReaders(workspace, head, (path) => !differing.has(path) && wanted(path));
}

const hasFolder = ({ entries }: Source, folder: string): boolean =>
  [...entries.keys()].some((path) => isInside(folder, path));

/** The folders that a change moves whole, with a config of their own: where each was, by where it is. */
function movedConfigs({ scopes }: Ruleset, { base, head, differing }: ChangeSources): Map<string, string> {
  const configs = [...differing].filter(isConfigPath);
  const [left, entered] = [head, base].map(
    ({ entries }) => new Set(configs.filter((path) => !entries.has(path)).map(folderOf)),
  ) as [Set<string>, Set<string>];
  const moves = new Map<string, string>();
  if (left.size === 0) return moves;
  const formerOf = movedFolders(base, head);
  for (const { folder } of scopes.filter((it) => entered.has(it.folder))) {
    const former = formerOf(folder);
    if (former && left.delete(former) && !hasFolder(head, former) && !hasFolder(base, folder))
      moves.set(folder, former);
  }
  return moves;
}

/** Calls `use` with today's settings, and with the base's too if the change edits any. */
export function withBothSettings<T>(
  workspace: Workspace,
  sources: ChangeSources,
  edits: SettingsEdit[],
  use: (settings: BothSettings) => Promise<T>,
): Promise<T> {
  const moves = movedConfigs(workspace.ruleset, sources);
  const movesBack = [...moves].map(([folder, former]): [string, string] => [former, folder]);
  return withRepeatedConfigs(workspace, [...moves], async (today) => {
    let settings: BothSettings = { today, edits, moves, rulesets: [today.ruleset] };
    if (edits.length === 0) return use(settings);
    const useBase = (base: Workspace): Promise<T> => {
      settings = { ...settings, rulesets: [today.ruleset, base.ruleset] };
      return use({ ...settings, base });
    };
    try {
      const side = { source: sources.base, other: sources.head, edits, isBase: true };
      return await withSide(workspace, side, (base) =>
        base ? withRepeatedConfigs(base, movesBack, useBase) : use(settings),
      );
    } catch (error) {
      if (!(error instanceof DebtError) || workspace.signal?.aborted) throw error;
      // Any error of the whole comparison lands here, and it runs again under today's settings alone.
      // If the fault lies with those, that throws it again.
      const folder = await workspace.kept.settings.get('base')?.folder.catch(() => undefined);
      return use({
        ...settings,
        baseError: folder ? error.message.replaceAll(folder, workspace.root) : error.message,
      });
    }
  });
}
