import { type Compare, byText, groupBy } from '@nx-debt/core';
import type { CompareOptions } from '../options';
import { isLockfile } from '../tree/lockfiles';
import { chargedTwice } from '../workspace/charged-twice';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import { needRepository } from '../workspace/locate';
import { reportHeader } from '../workspace/report-header';
import { withRepeatedConfigs } from '../workspace/repeated-configs';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import { applyGate } from './apply-gate';
import { type Attribution, attribute } from './attribute';
import { buildTotals } from './build-compare';
import { differingPaths } from './differing-paths';
import { byRule, switchedInTools, judgeConfigEdit, movedConfigs, withoutStillExcluded } from './config-edit';
import { expectPaid } from './expect-paid';
import { judgeChange } from './judge-change';
import { byPlace, listChanges } from './list-changes';
import type { ListedSides } from './list-sides';
import { type FileChange, type Versions, configTest } from './read-changes';

export { listSides } from './list-sides';

function describeInputs(
  workspace: Workspace,
  changes: FileChange[],
  filter: Attribution['filter'],
): Pick<Compare, 'configChanged' | 'skipped'> {
  const sides = changes.flatMap(({ before, after }) => [after, before].flatMap((side) => side ?? []));
  const skipped = new Map<string, string>();
  for (const { path, skipped: reason } of sides)
    if (reason && workspace.ruleset.covers(path) && filter(path)) skipped.set(path, reason);
  const edited = changes.filter(
    ({ before, after }) => before?.hash !== after?.hash || before?.path !== after?.path,
  );
  const paths = edited.flatMap(({ before, after }) => [before, after].flatMap((side) => side?.path ?? []));
  return {
    configChanged: [...new Set(paths.filter(configTest(workspace)).filter((path) => !isLockfile(path)))].sort(
      byText,
    ),
    skipped: [...skipped].map(([path, reason]) => ({ path, reason })),
  };
}

async function compareVersions(
  workspace: Workspace,
  options: CompareOptions,
  sides: ListedSides['sides'],
  versions: Versions,
  moves: Map<string, string>,
): Promise<Compare> {
  // Running the tools adds their settings to the workspace's config files.
  const isDebtConfig = configTest({ ...workspace, configFiles: new Set(workspace.configFiles) });
  const wanted = hasTreeRules(workspace.ruleset)
    ? (await attribute(workspace, versions, [])).filter
    : undefined;
  const first = await judgeChange(workspace, versions, wanted);
  const attribution = await attribute(workspace, versions, first.fileChanges);
  const inputs = describeInputs(workspace, first.fileChanges, attribution.filter);
  const outcome = { judged: first, attribution, lists: listChanges(attribution, first.changes) };
  const edit =
    inputs.configChanged.length > 0
      ? await judgeConfigEdit(workspace, options, versions, outcome, moves)
      : undefined;
  const judged = edit ? withoutStillExcluded(first, edit.baseRuleset, workspace.ruleset) : first;
  const listed = edit ? listChanges(attribution, judged.changes) : outcome.lists;
  const lists = { ...listed, hidden: [...listed.hidden, ...(edit?.hidden ?? [])].sort(byPlace) };
  const gate = await applyGate(workspace, options, {
    ...{ judged, attribution, lists, moves },
    head: versions.head,
    baseRuleset: edit?.baseRuleset,
  });
  const twice = chargedTwice(groupBy(lists.added, ({ path }) => path).values());
  if (twice) workspace.warn(twice);
  const toolSettingsChanged = inputs.configChanged.filter((path) => !isDebtConfig(path));
  const byTools =
    toolSettingsChanged.length > 0
      ? await switchedInTools(workspace, versions, attribution.filter)
      : { on: [], off: [] };
  // A rule that the debt config switches on brings all its findings, whatever the tool's settings were.
  const byConfig = edit?.switchedOn ?? [];
  const switchedOn = byRule([
    ...byConfig,
    ...byTools.on.filter(({ rule }) => !byConfig.some((it) => it.rule === rule)),
  ]);
  const totals = buildTotals(attribution, judged.files, lists);
  return {
    ...reportHeader(workspace, 'compare'),
    ...sides,
    ...totals,
    ...lists,
    ...inputs,
    ...(toolSettingsChanged.length > 0 && { toolSettingsChanged }),
    ...(switchedOn.length > 0 && { switchedOn }),
    gate: options.expectPaid
      ? await expectPaid(workspace, versions.head, attribution, {
          gate,
          files: totals.files,
          hidden: lists.hidden,
          judged,
          switchedOff: byTools.off,
        })
      : gate,
    stats: judged.stats,
  };
}

/** What changed against a base, and whether that passes the gate. */
export async function compare(
  workspace: Workspace,
  options: CompareOptions,
  { sides, ...listing }: ListedSides,
): Promise<Compare> {
  const { root, workTree } = workspace;
  needRepository({ root, ...workTree }, 'compare');

  warnOfIdleConfigs(workspace, workTree.entries.keys());
  const [base, head] = await Promise.all([listing.base, listing.head]);
  if (base.warning) workspace.warn(base.warning);
  const versions = { base, head, differing: differingPaths(workspace, base, head) };
  const moves = movedConfigs(workspace.ruleset, versions);
  return withRepeatedConfigs(workspace, [...moves], (it) =>
    compareVersions(it, options, sides, versions, moves),
  );
}
