// A compare takes these steps, each in the file of its name:
//
//   list-sides       asks git for the base's files and the head's
//   change-sources   finds the paths that differ between them
//   edited-settings  finds the settings that the change edits
//   both-settings    loads the base's settings too, if there are such edits
//   fill-table       has read-changes read those files and scan-changes find their matches under each settings,
//                    and has the core say what became of each finding
//   attribute        says which project and owners have a path, and whether the report covers it
//   apply-gate       hands that to the core's `compareGate`, which gives the verdict
//   list-changes     lists the findings for the report, and build-compare adds them up
import { type Compare, type Gate, byText, groupBy, nameOf } from '@nx-debt/core';
import type { CompareOptions } from '../options';
import { chargedTwice } from '../workspace/charged-twice';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import { mayHaveReaders } from '../workspace/find-readers';
import { reportHeader } from '../workspace/report-header';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import { acceptedBy } from './accepted';
import { type JudgedChange, applyGate } from './apply-gate';
import { attribute } from './attribute';
import { type BothSettings, findReadersOfBoth, withBothSettings, withStagedSettings } from './both-settings';
import { buildTotals } from './build-compare';
import { type ChangeSources, changeBetween } from './change-sources';
import { findEdits } from './edited-settings';
import { expectPaid } from './expect-paid';
import { fillTable } from './fill-table';
import { listChanges } from './list-changes';
import { type ListedSides, listSides } from './list-sides';

function describeInputs({
  settings,
  table,
  attribution,
}: JudgedChange): Pick<Compare, 'configChanged' | 'toolSettingsChanged' | 'skipped'> {
  const skipped = new Map<string, string>();
  for (const { path, skipped: reason } of table.fileChanges.flatMap(({ before, after }) =>
    [after, before].flatMap((side) => side ?? []),
  ))
    if (reason && attribution.ruleset.covers(path) && attribution.filter(path)) skipped.set(path, reason);
  const edits = settings.edits.filter(({ path, isListed }) => !isListed && nameOf(path) !== '.gitignore');
  const configChanged = [...new Set(edits.map(({ path }) => path))].sort(byText);
  const ofRules = new Set(edits.filter(({ toolRules }) => !toolRules).map(({ path }) => path));
  const toolSettingsChanged = configChanged.filter((path) => !ofRules.has(path));
  return {
    configChanged,
    ...(toolSettingsChanged.length > 0 && { toolSettingsChanged }),
    skipped: [...skipped].map(([path, reason]) => ({ path, reason })),
  };
}

async function compareUnder(
  settings: BothSettings,
  sources: ChangeSources,
  listed: ListedSides,
  options: CompareOptions,
): Promise<Compare> {
  const { today } = settings;
  // Tools, and the base's settings, need to look only at the paths that the report covers.
  const isNarrowed = hasTreeRules(today.ruleset) || mayHaveReaders(today) || settings.base;
  const wanted = isNarrowed ? (await attribute(today, sources, [])).filter : undefined;
  await findReadersOfBoth(settings, sources, wanted);
  const accepted = acceptedBy(settings, listed.acceptLines, options);
  const judge = async (needsCredit: boolean): Promise<JudgedChange & { gate: Gate }> => {
    const table = await fillTable(settings, sources, { wanted, isAccepted: accepted.hasRule, needsCredit });
    const change = {
      settings,
      sources,
      table,
      accepted,
      attribution: await attribute(today, sources, table.fileChanges),
    };
    return { ...change, gate: await applyGate(change, options) };
  };
  // A tool that finds nothing in the change needs the base's own packages only if its fixes could pass the gate.
  const first = await judge(false);
  const { uncredited = [] } = first.table.today.tree.after;
  const change = uncredited.length > 0 && !first.gate.passed ? await judge(true) : first;
  if (uncredited.length > 0 && first.gate.passed)
    today.warn(
      `The change alters packages and has no finding of ${uncredited.join(', ')}, so the base's packages were not installed. What it may have fixed there is not counted.`,
    );

  const { table, attribution, gate } = change;
  const { switchedOn, ...lists } = listChanges(attribution, table.changes, accepted);
  const twice = chargedTwice(groupBy(lists.added, ({ path }) => path).values());
  if (twice) today.warn(twice);
  const totals = buildTotals(attribution, table, lists);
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
    stats: table.today.stats,
  };
}

/** What changed against a base, and whether that passes the gate. A caller may have begun to list the sides. */
export async function compare(
  workspace: Workspace,
  options: CompareOptions,
  listing: Promise<ListedSides> = listSides(workspace, options),
): Promise<Compare> {
  const listed = await listing;
  const sources = changeBetween(workspace, listed.base, listed.head);
  warnOfIdleConfigs(workspace, workspace.workTree.entries.keys());
  const judge = async (today: Workspace): Promise<Compare> =>
    withBothSettings(today, sources, await findEdits(today, sources), (settings) =>
      compareUnder(settings, sources, listed, options),
    );
  return options.staged ? withStagedSettings(workspace, sources.head, judge) : judge(workspace);
}
