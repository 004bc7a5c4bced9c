import {
  type ChangedFile,
  type Gate,
  type Match,
  type Ruleset,
  type Version,
  round,
  scoreOf,
} from '@nx-debt/core';
import { applyGate } from '../compare/apply-gate';
import { type Attribution, attribute } from '../compare/attribute';
import { gatedIn } from '../compare/build-compare';
import {
  judgeConfigEdit,
  mayBeStillExcluded,
  movedConfigs,
  withMovedBaseRules,
  withoutStillExcluded,
} from '../compare/config-edit';
import { type Judged, judgeChange } from '../compare/judge-change';
import { type Lists, listChanges } from '../compare/list-changes';
import { type Versions, configTest } from '../compare/read-changes';
import { withRepeatedConfigs } from '../workspace/repeated-configs';
import type { Workspace } from '../workspace/workspace';
import type { Base } from './kept-base';

/**
 * An editor does the work of `compare` in two parts. The file rules run at each key. The tree rules and the base's
 * configs take too long for that, so they judge the saved files. The gate weighs both parts together.
 */
export interface Part {
  judged: Judged;
  lists: Pick<Lists, 'added' | 'fixed' | 'hidden'>;
  delta: number;
  baseRuleset?: Ruleset;
}

export const editsConfig = (workspace: Workspace, { differing }: Base): boolean =>
  [...differing].some(configTest(workspace));

/** Finding the projects reads every manifest, so it is done once for each listing of the saved files. */
const attributions = new WeakMap<ReadonlySet<string>, Attribution>();

async function attributionOf(workspace: Workspace, base: Base, versions: Versions): Promise<Attribution> {
  const attribution = attributions.get(base.differing) ?? (await attribute(workspace, versions, []));
  attributions.set(base.differing, attribution);
  return { ...attribution, ruleset: workspace.ruleset };
}

function deltaOf(attribution: Attribution, files: ChangedFile[]): number {
  const scoreOn = (side: 'before' | 'after'): number =>
    scoreOf(files.flatMap((file) => gatedIn(attribution, file[side])));
  return round(scoreOn('after') - scoreOn('before'));
}

function withChange<T>(
  workspace: Workspace,
  base: Base,
  unsaved: string[],
  use: (today: Workspace, versions: Versions, moves: Map<string, string>) => Promise<T>,
): Promise<T> {
  const differing = new Set([...base.differing, ...unsaved]);
  const versions = { base: base.files, head: workspace.workTree, differing };
  const moves = movedConfigs(workspace.ruleset, versions);
  return withRepeatedConfigs(workspace, [...moves], (today) => use(today, versions, moves));
}

/** The file rules' part of the change, and the gate's verdict on it together with the `saved` part. */
export function judgeDraft(
  workspace: Workspace,
  base: Base,
  unsaved: string[],
  saved?: Part,
): Promise<Part & { gate: Gate }> {
  return withChange(workspace, base, unsaved, async (repeating, versions, moves) => {
    const today = { ...repeating, treeMatches: async () => new Map() };
    const first = await judgeChange(today, versions);
    const baseRuleset = mayBeStillExcluded(first, today.ruleset)
      ? await withMovedBaseRules(
          today,
          versions,
          moves,
          async ({ ruleset }) => ruleset,
          () => false,
        )
      : undefined;
    const judged = baseRuleset ? withoutStillExcluded(first, baseRuleset, today.ruleset) : first;
    const attribution = await attributionOf(today, base, versions);
    const lists = listChanges(attribution, judged.changes);
    const gate = await applyGate(
      today,
      {},
      {
        judged: { ...(saved?.judged ?? judged), files: [...judged.files, ...(saved?.judged.files ?? [])] },
        lists: {
          ...lists,
          added: [...lists.added, ...(saved?.lists.added ?? [])],
          fixed: [...lists.fixed, ...(saved?.lists.fixed ?? [])],
          hidden: [...lists.hidden, ...(saved?.lists.hidden ?? [])],
        },
        head: versions.head,
        baseRuleset: saved?.baseRuleset,
        attribution,
        moves,
      },
    );
    return { judged, lists, delta: deltaOf(attribution, judged.files), gate };
  });
}

/** Leaves out the file rules' findings, and the mark of a skipped file, which the other part has. */
function treeShare(judged: Judged): Judged {
  const ofTree = new Set<Match>([...judged.tree.before.values(), ...judged.tree.after.values()].flat());
  const share = (version: Version | undefined): Version | undefined =>
    version && { ...version, isSkipped: false, matches: version.matches.filter((it) => ofTree.has(it)) };
  return {
    ...judged,
    files: judged.files.map((file) => ({ ...file, before: share(file.before), after: share(file.after) })),
    changes: judged.changes.filter(({ before, after }) => (before ?? after)?.rule.source !== undefined),
  };
}

/** The tree rules' part of the change, and what its edit of a config hides. */
export function judgeSaved(workspace: Workspace, base: Base): Promise<Part> {
  return withChange(workspace, base, [], async (today, versions, moves) => {
    const first = await judgeChange(today, versions);
    const attribution = await attributionOf(today, base, versions);
    const outcome = { judged: first, attribution, lists: listChanges(attribution, first.changes) };
    const edit = editsConfig(today, base)
      ? await judgeConfigEdit(today, {}, versions, outcome, moves)
      : undefined;
    const judged = treeShare(edit ? withoutStillExcluded(first, edit.baseRuleset, today.ruleset) : first);
    const { added, fixed, hidden } = listChanges(attribution, judged.changes);
    return {
      judged,
      lists: { added, fixed, hidden: [...hidden, ...(edit?.hidden ?? [])] },
      delta: deltaOf(attribution, judged.files),
      baseRuleset: edit?.baseRuleset,
    };
  });
}
