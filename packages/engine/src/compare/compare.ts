import {
  type Change,
  type ChangedFile,
  type ChangedFinding,
  type Compare,
  type Gated,
  type Rule,
  byText,
  compareGate,
  findChanges,
} from '@nx-debt/core';
import { ahead } from '../ahead';
import { scoreSource } from '../workspace/score-source';
import type { CompareOptions } from '../options';
import { indexSource, treeSource } from '../source/git-source';
import { lookAt } from '../source/look-at';
import type { Source } from '../source/source';
import { isLockfile } from '../tree/lockfiles';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import { type Location, needRepository } from '../workspace/locate';
import { reportHeader } from '../workspace/report-header';
import type { Workspace } from '../workspace/workspace';
import { attribute } from './attribute';
import { type Attribution, buildTotals, gatedIn, toGated } from './build-compare';
import { differingPaths } from './differing-paths';
import { type FileChange, isConfigFile, readChanges } from './read-changes';
import { scanChanges } from './scan-changes';
import { type Sides, resolveSides } from './sides';
import { pathsJudgedAnew, withoutFile } from './tree-changes';

interface ListedSides {
  sides: Sides;
  base: Promise<Source>;
  head: Promise<Source>;
}

/** Sets git to list both sides, so that it works while the config loads. */
export async function listSides(location: Location, options: CompareOptions): Promise<ListedSides> {
  const repository = needRepository(location, 'compare');
  const sides = await resolveSides(repository, options);
  const head = options.staged
    ? indexSource(repository)
    : options.head === undefined
      ? location.listing
      : treeSource(repository, sides.head.hash as string);
  return { sides, base: ahead(treeSource(repository, sides.base.hash)), head: ahead(head) };
}

/** A file that git was told to ignore is still there, so its findings were not paid off. */
function keepIgnored({ root }: Workspace, head: Source, files: ChangedFile[], change: Change): Change {
  const { outcome, spot } = change;
  const isStillThere =
    outcome === 'fixed' && head.isWorkTree && !files[spot.file]?.after && lookAt(root, { path: spot.path });
  return isStillThere && !head.entries.has(spot.path) ? { ...change, outcome: 'movedOutOfScope' } : change;
}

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
    configChanged: [
      ...new Set(paths.filter((path) => isConfigFile(workspace, path) && !isLockfile(path))),
    ].sort(byText),
    skipped: [...skipped].map(([path, reason]) => ({ path, reason })),
  };
}

/** What changed against a base, and whether that passes the gate. */
export async function compare(
  workspace: Workspace,
  options: CompareOptions,
  { sides, ...listing }: ListedSides,
): Promise<Compare> {
  const { root, ruleset, workTree } = workspace;
  needRepository({ root, ...workTree }, 'compare');

  warnOfIdleConfigs(workspace, workTree.entries.keys());
  const [base, head] = await Promise.all([listing.base, listing.head]);
  const versions = { base, head, differing: differingPaths(workspace, base, head) };
  const attribution = await attribute(workspace, versions);

  const tree = { before: await workspace.treeMatches(base), after: await workspace.treeMatches(head) };
  const judgedAnew = pathsJudgedAnew(tree);
  const fileChanges = await readChanges(workspace, versions, judgedAnew);
  const scanned = await scanChanges(workspace, fileChanges, tree);
  const files = [...scanned.files, ...withoutFile(workspace, tree, judgedAnew, scanned.files)];
  const changes = findChanges(files, ruleset).map((change) => keepIgnored(workspace, head, files, change));
  const totals = buildTotals(attribution, files, changes);

  const asGated = (finding: ChangedFinding): Gated => ({
    ...finding,
    rule: ruleset.reportedRule(finding.path, finding.rule) as Rule,
    scope: ruleset.scopeOf(finding.path),
  });
  const gate = await compareGate({
    added: totals.added.map(asGated),
    fixed: totals.fixed.map(asGated),
    before: files.flatMap((file) => gatedIn(attribution, file.before)),
    after: files.flatMap((file) => gatedIn(attribution, file.after)),
    async everything() {
      const { matches } = await scoreSource(workspace, head, () => true);
      return [...matches].flatMap(([path, found]) => toGated(attribution, path, found));
    },
    scopes: ruleset.scopes,
    failOn: options.failOn,
  });
  const inputs = describeInputs(workspace, fileChanges, attribution.filter);
  return {
    ...reportHeader(workspace, 'compare'),
    ...sides,
    ...totals,
    ...inputs,
    gate,
    stats: scanned.stats,
  };
}
