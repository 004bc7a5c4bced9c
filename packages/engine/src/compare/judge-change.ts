import {
  type Change,
  type ChangedFile,
  type PathTest,
  type SideFinding,
  type Stats,
  findChanges,
} from '@nx-debt/core';
import type { TreeResult } from '../jobs/job';
import { someOf } from '../some-of';
import { statEntry } from '../source/stat-entry';
import type { Source } from '../source/source';
import type { Workspace } from '../workspace/workspace';
import { proveFixes } from './prove-fixes';
import { type FileChange, type Versions, readChanges } from './read-changes';
import { type TreeMatches, scanChanges } from './scan-changes';
import { pathsJudgedAnew, withoutFile } from './tree-changes';

export interface Judged {
  tree: TreeMatches;
  /** `tree` may lack the matches that both sides share. */
  isNarrowed: boolean;
  fileChanges: FileChange[];
  files: ChangedFile[];
  changes: Change[];
  stats: Stats;
}

/** A file that git was told to ignore is still there, so its findings were not paid off. */
function keepIgnored(root: string, head: Source, change: Change): Change {
  const { outcome, before } = change;
  if (outcome !== 'fixed' || !head.isWorkTree || !before || before.file.versions.after) return change;
  const isStillThere = !head.entries.has(before.path) && statEntry(root, { path: before.path });
  return isStillThere ? { ...change, outcome: 'hidden', cause: 'path' } : change;
}

/** Today's settings may name paths that the base lacks. What only they found there, and the head lacks too, was never there. */
function withoutPhantoms(
  base: TreeResult,
  files: ChangedFile[],
  changes: Change[],
): Pick<Judged, 'files' | 'changes'> {
  const dropped = new Set(
    changes.flatMap(({ before, after }) =>
      before && !after && base.foundOnlyWith?.get(before.match) === 'todays' ? before.match : [],
    ),
  );
  if (dropped.size === 0) return { files, changes };
  return {
    files: files.map(({ before, ...rest }) => ({
      ...rest,
      before: before && { ...before, matches: before.matches.filter((it) => !dropped.has(it)) },
    })),
    changes: changes.filter(({ before }) => !before || !dropped.has(before.match)),
  };
}

/** Ignored files are today's on both sides. If they were generated anew, the base may never have had what seems fixed. */
function warnOfIgnored({ warn }: Workspace, base: TreeResult, changes: Change[]): void {
  const lists = changes.map(({ outcome, before }) =>
    outcome === 'fixed' && before ? base.ignoredBehind?.get(before.match) : undefined,
  );
  const paths = [...new Set([...new Set(lists)].flatMap((list) => list ?? []))].sort();
  if (paths.length > 0 && changes.some(({ outcome }) => outcome === 'added'))
    warn(
      `Fixes pay for added debt, but the base was judged with today's version of files that git ignores (${someOf(paths)}). If the change generates them anew, the base may never have had those findings. Set "tool.prepare" and "tool.prepareWhen" to generate its own.`,
    );
}

/**
 * Scans both versions of what changed with a workspace's rules, and says what became of each finding.
 * With `wanted`, tools run only as far as it takes to tell that for those paths, and `tree` has no more.
 */
export async function judgeChange(
  workspace: Workspace,
  versions: Versions,
  wanted?: PathTest,
): Promise<Judged> {
  const { base, head, differing } = versions;
  const after = await workspace.treeMatches(head, { base: { source: base, differing }, wanted });
  const tree: TreeMatches = { before: after.before ?? new Map(), after };
  const judgedAnew = pathsJudgedAnew(tree);
  const fileChanges = await readChanges(workspace, versions, judgedAnew);
  const scanned = await scanChanges(workspace, fileChanges, tree);
  const files = [...scanned.files, ...withoutFile(workspace, tree, judgedAnew, scanned.files)];
  const paired = findChanges(files, workspace.ruleset).map((it) => keepIgnored(workspace.root, head, it));
  // What only the base's own settings found may have been switched off.
  const isDoubted = ({ match }: SideFinding): boolean =>
    tree.before.doubted?.has(match) === true || tree.before.foundOnlyWith?.has(match) === true;
  const changes = proveFixes(tree, files, paired, isDoubted);
  warnOfIgnored(workspace, tree.before, changes);
  return {
    tree,
    isNarrowed: wanted !== undefined,
    fileChanges,
    ...withoutPhantoms(tree.before, files, changes),
    stats: scanned.stats,
  };
}
