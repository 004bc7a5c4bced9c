import { type Compare, type HiddenFinding, type Ruleset, isManifestPath } from '@nx-debt/core';
import type { CompareOptions } from '../../options';
import { isLockfile } from '../../tree/lockfiles';
import { withRepeatedConfigs } from '../../workspace/repeated-configs';
import type { Workspace } from '../../workspace/workspace';
import { withBaseRules } from './base-rules';
import { type Outcome, hiddenByConfig } from './hidden-by-config';
import { type Versions, configTest } from '../read-changes';
import { switchedOn } from './switched-on';

interface ConfigEdit extends Required<Pick<Compare, 'switchedOn'>> {
  baseRuleset: Ruleset;
  hidden: HiddenFinding[];
}

/** `withBaseRules`, where the config of a folder that moves also holds at its new path. */
export function withMovedBaseRules<T>(
  today: Workspace,
  versions: Versions,
  moves: Map<string, string>,
  use: (base: Workspace) => Promise<T>,
  isNeeded: (base?: Ruleset) => boolean,
): Promise<T | undefined> {
  const pairs = [...moves].map(([folder, former]): [string, string] => [former, folder]);
  return withBaseRules(today, versions, (loaded) => withRepeatedConfigs(loaded, pairs, use), isNeeded);
}

/** The base's rules, and what the change's edit of them hides and brings. Undefined if they are missing or broken. */
export function judgeConfigEdit(
  today: Workspace,
  { strict }: CompareOptions,
  versions: Versions,
  outcome: Outcome,
  moves: Map<string, string>,
): Promise<ConfigEdit | undefined> {
  const isConfig = configTest(today);
  // A change that edits only configs adds no finding, so it can always repair a broken base.
  const editsCode = outcome.judged.files.some(
    ({ after }) => after && !isConfig(after.path) && !isManifestPath(after.path) && !isLockfile(after.path),
  );
  const isStrict = (ruleset?: Ruleset): boolean =>
    ruleset?.scopes.some((scope) => scope.strict !== false) === true;
  return withMovedBaseRules(
    today,
    versions,
    moves,
    async (base) => ({
      baseRuleset: base.ruleset,
      hidden: await hiddenByConfig({ today, base }, versions, outcome),
      switchedOn: await switchedOn({ today, base }, versions, outcome),
    }),
    (base) => editsCode && (strict ?? (isStrict(today.ruleset) || isStrict(base))),
  );
}
