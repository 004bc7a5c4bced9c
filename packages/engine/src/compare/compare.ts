import {
  type Change,
  type ChangedFile,
  type ChangedFinding,
  type Compare,
  type Gated,
  type Match,
  type Rule,
  type Version,
  byText,
  compareGate,
  findChanges,
  isManifestPath,
  projectLookup,
} from '@nx-debt/core';
import { ahead } from '../ahead';
import { scoreSource } from '../check/score-source';
import { isLockfile } from '../eslint/eslint-inputs';
import type { CompareOptions, Host } from '../options';
import { indexSource, treeSource } from '../source/git-source';
import { lookAt } from '../source/look-at';
import type { Source } from '../source/source';
import { warnOfIdleConfigs } from '../workspace/config-warnings';
import { type Location, locate, needRepository } from '../workspace/locate';
import { projectsOf } from '../workspace/manifests';
import { loadOwners } from '../workspace/owners';
import { pathFilter } from '../workspace/path-filter';
import { reportHeader } from '../workspace/report-header';
import { type Workspace, withWorkspace } from '../workspace/workspace';
import { type Attribution, buildTotals, gatedIn, toGated } from './build-compare';
import { differingPaths } from './differing-paths';
import { type FileChange, isConfigFile, readChanges } from './read-changes';
import { type TreeMatches, scanChanges } from './scan-changes';
import { type Sides, resolveSides } from './sides';

async function listSides(
  location: Location,
  options: CompareOptions,
): Promise<{ sides: Sides; base: Source; head: Source }> {
  const repository = needRepository(location, 'compare');
  const sides = await resolveSides(repository, options);
  const [base, head] = await Promise.all([
    treeSource(repository, sides.base.hash),
    options.head !== undefined
      ? treeSource(repository, sides.head.hash as string)
      : options.staged
        ? indexSource(repository)
        : location.listing.workTree,
  ]);
  return { sides, base, head };
}

/** A tree rule can change its mind about a file that did not change. */
function pathsJudgedAnew({ before, after }: TreeMatches): Set<string> {
  const verdict = (matches?: Match[]): string => JSON.stringify(matches ?? []);
  return new Set(
    [...before.keys(), ...after.keys()].filter(
      (path) => verdict(before.get(path)) !== verdict(after.get(path)),
    ),
  );
}

/** A policy may blame a folder, or a file for being missing. */
function withoutFile(
  workspace: Workspace,
  tree: TreeMatches,
  paths: Set<string>,
  files: ChangedFile[],
): ChangedFile[] {
  const known = {
    before: new Set(files.map((it) => it.before?.path)),
    after: new Set(files.map((it) => it.after?.path)),
  };
  const versionOf = (side: keyof TreeMatches, path: string): Version | undefined => {
    const matches = tree[side].get(path)?.filter(({ rule }) => workspace.ruleset.reportedRule(path, rule));
    return matches && !known[side].has(path) ? { path, content: '', matches, ghosts: [] } : undefined;
  };
  return [...paths]
    .map((path) => ({ before: versionOf('before', path), after: versionOf('after', path) }))
    .filter((it) => it.before ?? it.after);
}

/** A file that git was told to ignore is still there, so its findings were not paid off. */
function keepIgnored({ root }: Workspace, head: Source, files: ChangedFile[], change: Change): Change {
  const { outcome, spot } = change;
  const isStillThere =
    outcome === 'fixed' && head.isWorkTree && !files[spot.file]?.after && lookAt(root, { path: spot.path });
  return isStillThere && !head.entries.has(spot.path) ? { ...change, outcome: 'movedOutOfScope' } : change;
}

async function attribute(
  workspace: Workspace,
  base: Source,
  head: Source,
  differing: Set<string>,
): Promise<Attribution> {
  const lostManifest = [...base.entries.keys()].some(
    (path) => !head.entries.has(path) && isManifestPath(path),
  );
  // Projects go by today's names; the base adds those that are gone.
  const projectOf = projectLookup([
    ...(lostManifest ? await projectsOf(workspace, base) : []),
    ...(await projectsOf(workspace, head)),
  ]);
  const ownersOf = await loadOwners(workspace);
  const isWanted = pathFilter(workspace, ownersOf);
  const { selects = () => true } = workspace.host;
  // Through a tree rule, a change can add a finding to a project that it did not touch, and that Nx did not select.
  const filter = (path: string): boolean =>
    isWanted(path) && (selects(projectOf(path)) || !differing.has(path));
  return { ruleset: workspace.ruleset, projectOf, ownersOf, filter };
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
export async function compare(options: CompareOptions, host: Host): Promise<Compare> {
  const location = locate(options, host);
  const listing = ahead(listSides(location, options));
  return withWorkspace(location, async (workspace) => {
    const { root, ruleset, workTree } = workspace;
    needRepository({ root, ...workTree }, 'compare');
    const { sides, base, head } = await listing;
    warnOfIdleConfigs(workspace, workTree.entries.keys());
    const differing = differingPaths(workspace, base, head);
    const attribution = await attribute(workspace, base, head, differing);

    const tree = { before: await workspace.treeMatches(base), after: await workspace.treeMatches(head) };
    const judgedAnew = pathsJudgedAnew(tree);
    const fileChanges = await readChanges(workspace, { base, head, differing }, judgedAnew);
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
  });
}
