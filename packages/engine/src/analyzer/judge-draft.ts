// An editor does the work of `compare` in two parts. The file rules judge the changed files at each key. The tree rules,
// and what an edit of the settings does to the other files, take too long for that, so they judge the saved files.
// The gate weighs both parts together.
import { type Gate, type GateInput, type Gated, type Scored, round, scoreOf } from '@nx-debt/core';
import type { Cache } from '../cache';
import { acceptedBy } from '../compare/accepted';
import { type JudgedChange, applyGate, gateInput } from '../compare/apply-gate';
import { type Attribution, attribute } from '../compare/attribute';
import { type BothSettings, findReadersOfBoth, withBothSettings } from '../compare/both-settings';
import type { ChangeSources } from '../compare/change-sources';
import { type SettingsEdit, findEdits } from '../compare/edited-settings';
import { type Column, fillTable } from '../compare/fill-table';
import { type FindingLists, listChanges } from '../compare/list-changes';
import type { ListedSides } from '../compare/list-sides';
import { type Workspace, withoutTreeRules } from '../workspace/workspace';
import { DraftCache } from './draft-cache';

/** The saved files against their base, with the edits of the debt configs among them. */
export interface SavedChange extends Pick<ListedSides, 'sides' | 'acceptLines'> {
  sources: ChangeSources;
  edits: SettingsEdit[];
}

export interface JudgedHalf extends JudgedChange {
  lists: FindingLists;
  delta: number;
}

/** Finding the projects reads every manifest, so it is done once for each listing of the saved files. */
const attributions = new WeakMap<SavedChange, Attribution>();

/** Keeps what the base's rules find in unsaved texts out of their cache. */
const draftCaches = new WeakMap<Cache, DraftCache>();

/** Readers are looked for once in each listing of the saved files, for which its set of changed paths stands. */
const tried = new WeakSet<Set<string>>();

async function judgeHalf(
  settings: BothSettings,
  base: SavedChange,
  sources: ChangeSources,
  isDraft: boolean,
): Promise<JudgedHalf> {
  const { today } = settings;
  const accepted = acceptedBy(settings, base.acceptLines, {});
  const table = await fillTable(settings, sources, { isDraft, isAccepted: accepted.hasRule });
  if (!attributions.has(base)) attributions.set(base, await attribute(today, sources, []));
  const attribution = { ...(attributions.get(base) as Attribution), ruleset: today.ruleset };
  const change: JudgedChange = { settings, sources, table, attribution, accepted };

  const isOwn = ({ rule }: Pick<Gated, 'rule'>): boolean => isDraft || rule.jobKind !== undefined;
  const changes = table.changes.filter(({ before, after }) => [before, after].some((it) => it && isOwn(it)));
  const { before, after } = gateInput(change).today;
  const delta = round(scoreOf(after.filter(isOwn)) - scoreOf(before.filter(isOwn)));
  return { ...change, lists: listChanges(attribution, changes, accepted), delta };
}

/** The draft's findings, and those of the saved files that the draft does not have. */
function together(draft: JudgedHalf, saved: JudgedHalf): GateInput {
  const isLeft = ({ rule, path }: Gated): boolean =>
    rule.jobKind !== undefined || !draft.sources.differing.has(path);
  // A budget's total takes what the tools found in the saved files.
  const withTools = (own: Column, { tree }: Column): Column => ({
    ...own,
    workspace: { ...own.workspace, treeMatches: async () => tree.after },
  });
  const { today, base = today } = draft.table;
  const table = {
    ...draft.table,
    today: withTools(today, saved.table.today),
    base: withTools(base, saved.table.base ?? saved.table.today),
  };
  const [, baseRuleset] = saved.settings.rulesets;
  const rulesets =
    draft.settings.rulesets.length > 1 || !baseRuleset
      ? draft.settings.rulesets
      : [today.workspace.ruleset, baseRuleset];
  const own = gateInput({ ...draft, table, settings: { ...draft.settings, rulesets } });
  const other = gateInput(saved);
  const join = (scored: Scored, { before, after }: Scored): Scored => ({
    ...scored,
    before: [...scored.before, ...before.filter(isLeft)],
    after: [...scored.after, ...after.filter(isLeft)],
  });
  const unjudged = saved.table.today.tree.after.unjudged;
  return {
    ...own,
    today: join(own.today, other.today),
    base: own.base && join(own.base, other.base ?? other.today),
    added: [...own.added, ...other.added.filter(isLeft)],
    fixed: [...own.fixed, ...other.fixed.filter(isLeft)],
    hidden: [...own.hidden, ...other.hidden.filter(isLeft)],
    unscanned: [...own.unscanned, ...other.unscanned.filter(({ path }) => unjudged?.has(path))],
  };
}

/** The file rules' part of the change, and the gate's verdict on it together with the `saved` part. */
export function judgeDraft(
  workspace: Workspace,
  base: SavedChange,
  unsaved: string[],
  saved?: JudgedHalf,
): Promise<JudgedHalf & { gate: Gate }> {
  const differing = new Set([...base.sources.differing, ...unsaved]);
  const sources = { ...base.sources, head: workspace.workTree, differing };
  return withBothSettings(workspace, sources, base.edits, async (settings) => {
    if (!tried.has(base.sources.differing)) {
      // What the saved files hold is worth keeping.
      const cache = workspace.cache instanceof DraftCache ? workspace.cache.saved : workspace.cache;
      await findReadersOfBoth({ ...settings, today: { ...settings.today, cache } }, sources);
      tried.add(base.sources.differing);
    }
    const forDrafts = (it: Workspace): Workspace => {
      draftCaches.set(it.cache, new DraftCache(it.cache, draftCaches.get(it.cache)));
      return { ...withoutTreeRules(it), cache: draftCaches.get(it.cache) as Cache };
    };
    const ofFiles = {
      ...settings,
      today: withoutTreeRules(settings.today),
      base: settings.base && forDrafts(settings.base),
    };
    const draft = await judgeHalf(ofFiles, base, sources, true);
    const baseError = settings.baseError ?? saved?.settings.baseError;
    const edits = saved?.settings.edits ?? settings.edits;
    const change = { ...draft, settings: { ...ofFiles, baseError, edits } };
    return {
      ...draft,
      gate: await applyGate(
        change,
        {},
        saved && together(draft, saved),
        saved?.table.base?.tree.after.failures,
      ),
    };
  });
}

/** The part of the change that is judged on the saved files. */
export async function judgeSaved(workspace: Workspace, base: SavedChange): Promise<JudgedHalf> {
  const sources = base.sources;
  const edits = await findEdits(workspace, sources);
  return withBothSettings(workspace, sources, edits, async (settings) => {
    await findReadersOfBoth(settings, sources);
    return judgeHalf(settings, base, sources, false);
  });
}
