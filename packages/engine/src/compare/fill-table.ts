// A change is judged by this table. The left column is filled only if the change edits settings.
//
//                       the base's settings     today's settings
//   the base's files    base.files[i].before    today.files[i].before
//   the head's files    base.files[i].after     today.files[i].after
//
// This file fills the cells with matches. `classify` in the core says what each finding's place in them means.
import {
  type Change,
  type ChangedFile,
  type Match,
  type PathTest,
  type SideName,
  type Stats,
  type Version,
  findChanges,
  isInside,
  joinSettings,
} from '@nx-debt/core';
import type { Source } from '../git/source';
import { statEntry } from '../git/stat-entry';
import type { TreeResult } from '../tools/job';
import { scoreSource } from '../workspace/score-source';
import { type Workspace, withoutTreeRules } from '../workspace/workspace';
import type { BothSettings } from './both-settings';
import type { ChangeSources } from './change-sources';
import { foldersWithEditedSettings, isAnsweredByFact } from './edited-settings';
import { proveFixes } from './prove-fixes';
import { type FileContents, readChanges } from './read-changes';
import { type TreeMatches, scanChanges } from './scan-changes';
import { withSilenced } from './tool-comments';

/** What one side's settings find on both sides of a change. */
export interface Column {
  workspace: Workspace;
  /** If the request names the `wanted` paths, this may lack the matches that both sides share. */
  tree: TreeMatches;
  files: ChangedFile[];
  stats: Stats;
}

export interface Table {
  today: Column;
  base?: Column;
  /** The files of both columns, joined. */
  files: ChangedFile[];
  /** The paths at which today's settings can see a difference. The other files were read for the base's sake. */
  changedPaths: Set<string>;
  fileChanges: FileContents[];
  changes: Change[];
}

export interface JudgeOptions {
  /** The paths that the report covers. Tools then run only as far as it takes to judge the change there. */
  wanted?: PathTest;
  /** Leaves out what an edit of the settings does to the files that did not change. */
  isDraft?: boolean;
  isAccepted?(this: void, rule: string): boolean;
  needsCredit?: boolean;
}

type Cells = Pick<Column, 'workspace' | 'tree'>;

function pathsThatDiffer(
  a: TreeResult,
  b: TreeResult,
  describe: (path: string, side: TreeResult) => unknown[],
): string[] {
  const textOf = (path: string, side: TreeResult): string => JSON.stringify(describe(path, side));
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => textOf(path, a) !== textOf(path, b));
}

/** A tree rule can change its mind about a file that did not change. */
const pathsWithOtherTreeMatches = ({ tree }: Cells): string[] =>
  pathsThatDiffer(tree.before, tree.after, (path, side) =>
    (side.get(path) ?? []).map((match) => ({ ...match, isDoubtful: undefined })),
  );

/** The files of the head that the two sides' settings score differently. */
async function pathsRescoredBySettings(
  { edits }: BothSettings,
  base: Cells,
  today: Cells,
  head: Source,
  wanted: PathTest,
): Promise<string[]> {
  const folders = edits.filter(({ toolRules }) => !toolRules).map(({ folder }) => folder);
  const isSuspect = (path: string): boolean => folders.some((it) => isInside(it, path)) && wanted(path);
  const foundBy = async ({ workspace, tree }: Cells): Promise<TreeResult> => {
    const { matches } = await scoreSource(
      { ...withoutTreeRules(workspace), warn: () => {} },
      head,
      isSuspect,
    );
    for (const [path, found] of tree.after) matches.set(path, [...(matches.get(path) ?? []), ...found]);
    return matches;
  };
  const byBase = await foundBy(base);
  return pathsThatDiffer(byBase, await foundBy(today), (path, side) => {
    const { ruleset } = (side === byBase ? base : today).workspace;
    return (side.get(path) ?? []).flatMap(({ rule, line, count, ignored }) => {
      const info = ignored ? undefined : ruleset.reportedRule(path, rule)?.info;
      return info ? [[rule, line, count, info.debtScore, info.severity]] : [];
    });
  });
}

/** Replaces some rules' matches in a cell by those of the other column. */
function borrow(seen: TreeResult, own: TreeResult, rulesByPath: Iterable<[string, string[]]> = []): void {
  for (const [path, rules] of rulesByPath) {
    const isOfTool = ({ rule }: Match): boolean => rules.includes(rule);
    seen.set(path, [
      ...(seen.get(path) ?? []).filter((it) => !isOfTool(it)),
      ...(own.get(path) ?? []).filter(isOfTool),
    ]);
  }
}

/** A policy may blame a folder, or a file for being missing. Every column gets the same such paths. */
function withoutFile(
  { workspace, tree }: Cells,
  columns: Cells[],
  paths: Set<string>,
  read: FileContents[],
): ChangedFile[] {
  const known = {
    before: new Set(read.map((it) => it.before?.path)),
    after: new Set(read.map((it) => it.after?.path)),
  };
  const versionOf = (side: SideName, path: string): Version | undefined => {
    if (known[side].has(path) || !columns.some((it) => it.tree[side].has(path))) return undefined;
    const matches = tree[side].get(path)?.filter(({ rule }) => workspace.ruleset.reportedRule(path, rule));
    return { path, content: '', matches: matches ?? [] };
  };
  return [...paths]
    .map((path) => ({ before: versionOf('before', path), after: versionOf('after', path) }))
    .filter((it) => it.before ?? it.after);
}

/** A file that git was told to ignore is still there, so its findings were not paid off. */
function keepIgnored(root: string, head: Source, change: Change): Change {
  const { outcome, before } = change;
  if (outcome !== 'fixed' || !head.isWorkTree || !before || before.file.versions.after) return change;
  const isStillThere = !head.entries.has(before.path) && statEntry(root, { path: before.path });
  return isStillThere ? { ...change, outcome: 'hidden', cause: 'path' } : change;
}

/** The matches of the tree rules in each column. */
async function runTreeRules(
  settings: BothSettings,
  { base, head, differing }: ChangeSources,
  { wanted, isAccepted, needsCredit }: JudgeOptions,
): Promise<{ todays: Cells; bases?: Cells }> {
  const { ruleset } = settings.today;
  const editedFolders =
    settings.base || settings.baseError !== undefined
      ? foldersWithEditedSettings(settings.edits, settings.rulesets[1] ?? ruleset, ruleset, head)
      : undefined;
  const run = async (workspace: Workspace): Promise<Cells> => {
    const after = await workspace.treeMatches(head, {
      base: { source: base, differing, editedFolders, isAccepted, needsCredit },
      wanted,
    });
    return { workspace, tree: { before: after.before ?? new Map(), after } };
  };
  const todays = await run(settings.today);
  if (!settings.base) return { todays };
  const bases = await run(settings.base);
  // A tool that cannot run under the base's settings has only today's.
  const failed = (bases.tree.after.failures ?? []).flatMap(({ rules }) => rules);
  for (const side of failed.length > 0 ? (['before', 'after'] as const) : []) {
    const paths = [...todays.tree[side].keys()];
    borrow(
      bases.tree[side],
      todays.tree[side],
      paths.map((path) => [path, failed]),
    );
  }
  // A tool sees its own config with the text of the side whose settings it follows. The other column has the true text.
  borrow(todays.tree.before, bases.tree.before, todays.tree.before.swapped);
  borrow(bases.tree.after, todays.tree.after, bases.tree.after.swapped);
  return { todays, bases };
}

/** A new finding that today's settings answer by stating a fact, such as a global, is not hidden. */
const isAnsweredByNewFact = (
  settings: BothSettings,
  today: Column,
  { cause, before, after }: Change,
): boolean =>
  cause === 'config' &&
  !before &&
  after !== undefined &&
  today.tree.after.coverageOf?.(after.rule.id)?.judged?.has(after.path) !== false &&
  isAnsweredByFact(settings.edits, settings.rulesets, after);

/** Fills the table, and says what became of each finding. */
export async function fillTable(
  settings: BothSettings,
  sources: ChangeSources,
  options: JudgeOptions = {},
): Promise<Table> {
  const { wanted, isDraft } = options;
  const { head, differing } = sources;
  const { root, ruleset } = settings.today;
  // Tree rules come first, since they tell which files are worth reading.
  const { todays, bases } = await runTreeRules(settings, sources, options);

  const cells = bases ? [todays, bases] : [todays];
  const rulesets = cells.map(({ workspace }) => workspace.ruleset);
  const switched =
    bases && !isDraft
      ? await pathsRescoredBySettings(settings, bases, todays, head, wanted ?? (() => true))
      : [];
  const evenIfEqual = new Set([...cells.flatMap(pathsWithOtherTreeMatches), ...switched]);
  const fileChanges = await readChanges(settings.today, sources, rulesets, evenIfEqual);
  const fill = async (column: Cells): Promise<Column> => {
    const tree = await withSilenced(column.workspace, sources, fileChanges, column.tree);
    const { files, stats } = await scanChanges(column.workspace, fileChanges, tree);
    return { ...column, files: [...files, ...withoutFile(column, cells, evenIfEqual, fileChanges)], stats };
  };
  const today = await fill(todays);
  const base = bases && (await fill(bases));

  const files = base
    ? joinSettings({ base: base.files, today: today.files }, { base: base.workspace.ruleset, today: ruleset })
    : today.files;
  const paired = findChanges(files, rulesets).map((it) => keepIgnored(root, head, it));
  const changes = proveFixes({ today: today.tree, base: base?.tree }, files, paired).filter(
    (it) => !isAnsweredByNewFact(settings, today, it),
  );
  return {
    today,
    base,
    files,
    changedPaths: new Set([...differing, ...pathsWithOtherTreeMatches(todays)]),
    fileChanges,
    changes,
  };
}
