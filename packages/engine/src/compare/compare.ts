import { type Compare, byText, groupBy, nameOf } from '@nx-debt/core';
import type { CompareOptions } from '../options';
import { chargedTwice } from '../workspace/charged-twice';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import { needRepository } from '../workspace/locate';
import { reportHeader } from '../workspace/report-header';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import { acceptedBy } from './accepted';
import { type JudgedChange, applyGate } from './apply-gate';
import { attribute } from './attribute';
import { type BothSettings, withBothSettings, withStagedSettings } from './both-settings';
import { buildTotals } from './build-compare';
import { differingPaths } from './differing-paths';
import { findEdits } from './edited-settings';
import { expectPaid } from './expect-paid';
import { judgeChange } from './judge-change';
import { listChanges } from './list-changes';
import { type ListedSides, followWorkspace } from './list-sides';
import type { ChangeSources } from './read-changes';

export { listSides } from './list-sides';

function describeInputs({
  settings,
  judged,
  attribution,
}: JudgedChange): Pick<Compare, 'configChanged' | 'toolSettingsChanged' | 'skipped'> {
  const skipped = new Map<string, string>();
  for (const { path, skipped: reason } of judged.fileChanges.flatMap(({ before, after }) =>
    [after, before].flatMap((side) => side ?? []),
  ))
    if (reason && attribution.ruleset.covers(path) && attribution.filter(path)) skipped.set(path, reason);
  const edits = settings.edits.filter(({ path, isListed }) => !isListed && nameOf(path) !== '.gitignore');
  const configChanged = [...new Set(edits.map(({ path }) => path))].sort(byText);
  const ofRules = new Set(edits.filter(({ rules }) => !rules).map(({ path }) => path));
  const toolSettingsChanged = configChanged.filter((path) => !ofRules.has(path));
  return {
    configChanged,
    ...(toolSettingsChanged.length > 0 && { toolSettingsChanged }),
    skipped: [...skipped].map(([path, reason]) => ({ path, reason })),
  };
}

async function compareUnder(
  settings: BothSettings,
  options: CompareOptions,
  listed: ListedSides,
  versions: ChangeSources,
): Promise<Compare> {
  const { today } = settings;
  const isNarrowed = hasTreeRules(today.ruleset) || settings.base;
  const wanted = isNarrowed ? (await attribute(today, versions, [])).filter : undefined;
  const judged = await judgeChange(settings, versions, { wanted });
  const attribution = await attribute(today, versions, judged.fileChanges);
  const accepted = acceptedBy(settings, await listed.acceptLines, options);
  const change: JudgedChange = { settings, versions, judged, attribution, accepted };

  const gate = await applyGate(change, options);
  const { switchedOn, ...lists } = listChanges(attribution, judged.changes, accepted);
  const twice = chargedTwice(groupBy(lists.added, ({ path }) => path).values());
  if (twice) today.warn(twice);
  const totals = buildTotals(attribution, judged, lists);
  return {
    ...reportHeader(today, 'compare'),
    ...listed.sides,
    ...totals,
    ...lists,
    ...describeInputs(change),
    ...(switchedOn.length > 0 && { switchedOn }),
    gate: options.expectPaid
      ? await expectPaid(change, { gate, files: totals.files, hidden: lists.hidden })
      : gate,
    stats: judged.today.stats,
  };
}

/** What changed against a base, and whether that passes the gate. */
export async function compare(
  workspace: Workspace,
  options: CompareOptions,
  listed: ListedSides,
): Promise<Compare> {
  const { root, workTree } = workspace;
  needRepository({ root, ...workTree }, 'compare');

  warnOfIdleConfigs(workspace, workTree.entries.keys());
  const [listedBase, head] = await Promise.all([listed.base, listed.head]);
  if (listedBase.warning) workspace.warn(listedBase.warning);
  const base = await followWorkspace(workspace, listed.sides.base.hash, listedBase, head);
  const versions = { base, head, differing: differingPaths(workspace, base, head) };
  const judge = async (today: Workspace): Promise<Compare> =>
    withBothSettings(today, versions, await findEdits(today, versions), (settings) =>
      compareUnder(settings, options, listed, versions),
    );
  return options.staged ? withStagedSettings(workspace, head, judge) : judge(workspace);
}
