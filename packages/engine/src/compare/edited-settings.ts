import {
  type PathTest,
  type Ruleset,
  type SideFinding,
  appliesAt,
  folderOf,
  including,
  isConfigPath,
  isInside,
  toolOf,
} from '@nx-debt/core';
import { isLockfile } from '../checkout/lockfiles';
import type { LoadedLayer } from '../config/load-layer';
import { leadsOut, pathFrom } from '../files';
import { readTexts } from '../git/read-entries';
import { type Source, foldersOf } from '../git/source';
import type { Setting } from '../tools/job';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { ChangeSources } from './change-sources';

/** A change to a file that says what counts as a finding. */
export interface SettingsEdit extends Setting {
  path: string;
  /** The ids of the rules whose tool it is for. Without them, it is a debt config or a file that one reads. */
  toolRules?: string[];
  /** It is no setting itself, but a config lists the folder in which it comes or goes. */
  isListed?: boolean;
  /** What counts of it on each side. */
  texts?: { base?: string; head?: string };
}

/** Returns whether the rules are made from a file. A deleted one counts if a glob under `extends` would find it. */
function configTest({ serialized, configFiles, ruleset }: Workspace): PathTest {
  const globs = ruleset.scopes.flatMap(({ layer }) => (layer as LoadedLayer).globs);
  const isExtended = globs.length > 0 && including(globs.map((glob) => pathFrom(serialized.root, glob)));
  return (path) => isConfigPath(path) || configFiles.has(path) || (isExtended && isExtended(path));
}

function editedListings(
  { serialized: { root, code } }: Workspace,
  { base, head, differing }: ChangeSources,
): SettingsEdit[] {
  const listed = Object.keys(code.stamps).flatMap((key) =>
    key.startsWith('folder:') ? pathFrom(root, key.slice('folder:'.length)) : [],
  );
  if (listed.length === 0) return [];
  const [inBase, inHead] = [base, head].map((side) => new Set([...foldersOf(side), ...side.entries.keys()]));
  const altersListing = (path: string): boolean =>
    inBase?.has(path) !== inHead?.has(path) &&
    (listed.includes(folderOf(path)) || altersListing(folderOf(path)));
  return [...differing].filter(altersListing).map((path) => ({ path, folder: '', isListed: true }));
}

/** The edits of settings that are links, or lie outside the workspace or in a submodule. Their texts are not read. */
async function otherEdits(workspace: Workspace, { base, head }: ChangeSources): Promise<SettingsEdit[]> {
  const { ruleset, configFiles } = workspace;
  if (!hasTreeRules(ruleset) && ![...configFiles].some(leadsOut)) return [];
  const { paths, settings } = await workspace.otherChanges(base, head);
  const ofRules = paths.filter((path) => configFiles.has(path)).map((path) => ({ path, folder: '' }));
  return [...ofRules, ...settings];
}

/** The settings that differ between two sides: debt configs with all that they read, and the tools' own files. */
export async function findEdits(workspace: Workspace, sources: ChangeSources): Promise<SettingsEdit[]> {
  const { base, head, differing } = sources;
  const paths = [...differing].filter((path) => !isLockfile(path));
  const candidates: SettingsEdit[] = [
    ...paths
      .filter(configTest(workspace))
      .map((path) => ({ path, folder: isConfigPath(path) ? folderOf(path) : '' })),
    ...(await workspace.toolSettingsAmong(paths)),
  ];
  const texts = await readTexts(workspace, [
    ...new Set(
      candidates.flatMap(({ path }) => [base, head].flatMap(({ entries }) => entries.get(path) ?? [])),
    ),
  ]);
  const valueIn = ({ entries }: Source, { path, partOf }: SettingsEdit): string | undefined => {
    const entry = entries.get(path);
    const text = entry && texts.get(entry);
    return partOf ? partOf(text ?? '') : text;
  };
  return [
    ...candidates
      .map((it) => ({ ...it, texts: { base: valueIn(base, it), head: valueIn(head, it) } }))
      .filter(({ texts }) => texts.base !== texts.head),
    ...editedListings(workspace, sources),
    ...(await otherEdits(workspace, sources)),
  ];
}

/** All that the configs say of a rule, in each folder. */
function definitionOf({ scopes }: Ruleset, id: string): string {
  const fields = [...new Set(scopes.map(({ rules }) => rules.get(id)))].map((rule) => ({
    ...rule?.draft.fields,
    title: undefined,
    description: undefined,
    howTo: undefined,
  }));
  return JSON.stringify(fields, (_, value: unknown) =>
    typeof value === 'function' || typeof (value as RegExp | null)?.exec === 'function'
      ? String(value)
      : value,
  );
}

/** Returns the folders in which the edits may alter a tree rule's findings, also in files that did not change. */
export function foldersWithEditedSettings(
  edits: SettingsEdit[],
  base: Ruleset,
  today: Ruleset,
  head: Source,
): (rule: string) => string[] {
  const ofConfigs = edits.filter(({ toolRules }) => !toolRules).map(({ folder }) => folder);
  const paths = [...head.entries.keys()].filter((path) => ofConfigs.some((folder) => isInside(folder, path)));
  const isRedefined = (id: string): boolean =>
    definitionOf(base, id) !== definitionOf(today, id) ||
    paths.some((path) => appliesAt(base, id, path) !== appliesAt(today, id, path));
  return (id) => [
    ...edits.filter(({ toolRules }) => toolRules?.includes(id)).map(({ folder }) => folder),
    ...(isRedefined(id) ? ofConfigs : []),
  ];
}

/** Whether a finding that only the base's settings have is answered by a fact that today's state, such as a global. */
export function isAnsweredByFact(
  edits: SettingsEdit[],
  rulesets: Ruleset[],
  { path, rule, match }: SideFinding,
): boolean {
  const facts = toolOf(rule)?.facts;
  if (!facts?.codes.test(match.code ?? '')) return false;
  const asks = rulesets.map((it) => {
    const own = appliesAt(it, rule.id, path) ? it.reportedRule(path, rule.id) : undefined;
    return JSON.stringify([own?.draft.fields.codes, own?.tool?.name, own?.tool?.args]);
  });
  const ofTool = edits.filter(({ toolRules }) => toolRules?.includes(rule.id));
  return (
    asks[0] === asks[1] &&
    ofTool.every(({ texts }) => texts && facts.rest(texts.base ?? '') === facts.rest(texts.head ?? ''))
  );
}
