import { DebtError } from '../errors';
import { mayHoldText } from '../languages';
import { folderOf, nearestFolder } from '../paths';
import { someOf } from '../some-of';
import { didYouMean } from '../suggest';
import { isConfigPath } from './config-names';
import { type Rule, isBlocker } from './rule';
import { type Layer, type Metric, type Scope, covers, createScope, lastSet, looksAt } from './scope';

/** What one run makes of the configs. */
export interface Selection {
  /** Only the rules with one of these ids, and only those with one of these tags. */
  ids?: string[];
  tags?: string[];
  /** Only the rules of tools, and only their findings with these codes. */
  codes?: string[];
  /** Takes the place of the root config's `include`. */
  include?: string;
  /** The run is one of the `debt-collector` command. */
  isCollector?: boolean;
  /** The rules whose `matchRule` was seen to read other files. They run as if they had `cache: false`. */
  readers?: string[];
}

/** All the configs of a workspace. */
export interface Ruleset {
  root: Scope;
  /** A folder comes after those above it. */
  scopes: Scope[];
  selection: Selection;
  /** The debt rules that are reported, each as it is first defined. */
  rules: Rule[];
  metrics: Metric[];
  scopeOf(path: string): Scope;
  covers(path: string): boolean;
  /** The rule as the path's folder has it, if its findings are reported. */
  reportedRule(path: string, id: string): Rule | undefined;
  /** The rules to run in a scope: those that see one file, or those that may read others. */
  rulesIn(scope: Scope, kind: RuleKind): Rule[];
  rulesFor(path: string, kind: RuleKind): Rule[];
}

export type RuleKind = 'file' | 'tree';

/** An adoption rule with only `include` counts paths, also outside the scanned files. */
export const countsPaths = (rule: Rule): boolean => rule.isAdoption && rule.isPathOnly;

function firstOfEach<T extends { id: string }>(items: T[]): T[] {
  const firsts = new Map<string, T>();
  for (const item of items) if (!firsts.has(item.id)) firsts.set(item.id, item);
  return [...firsts.values()];
}

const withInclude = (layer: Layer, { include }: Selection): Layer =>
  include === undefined || layer.folder !== ''
    ? layer
    : { ...layer, parts: [...layer.parts, { file: layer.file, config: { include } }] };

/** debt-collector has no gate, so its command only reports unless the root config says what fails. */
const withCollectorGate = (layer: Layer, { isCollector }: Selection): Layer =>
  !isCollector || layer.folder !== '' || lastSet(layer, ({ gate }) => gate?.failOn)
    ? layer
    : {
        ...layer,
        parts: [{ file: layer.file, config: { gate: { failOn: 'never', strict: false } } }, ...layer.parts],
      };

/** The `debt-collector` command may be given a config of any name. */
const withCollectorGlobs = (layer: Layer, { isCollector }: Selection): Layer =>
  isCollector && !isConfigPath(layer.file) ? { ...layer, isCollector } : layer;

function createScopes(layers: Layer[]): Scope[] {
  const byFolder = new Map<string, Scope>();
  const nearest = (folder: string): Scope | undefined =>
    byFolder.get(folder) ?? (folder === '' ? undefined : nearest(folderOf(folder)));
  return layers.map((layer) => {
    const scope = createScope(layer, nearest(folderOf(layer.folder)));
    byFolder.set(layer.folder, scope);
    return scope;
  });
}

function assertKnown(kind: string, wanted: string[] | undefined, known: string[]): void {
  const unknown = wanted?.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const list = known.length > 0 ? ` The ${kind}s are ${someOf([...new Set(known)], 30)}.` : '';
  throw new DebtError(`There is no ${kind} "${unknown}".${didYouMean(unknown, known) || list}`);
}

/** A misspelt id or tag would give a score of 0, and pass any gate. */
export function assertSelection({ scopes, rules, selection: { ids, tags, codes } }: Ruleset): void {
  const everyRule = scopes.flatMap((scope) => [...scope.rules.values()]);
  assertKnown(
    'rule',
    ids,
    everyRule.map(({ id }) => id),
  );
  const knownTags = everyRule.flatMap(({ info }) => info.tags);
  if (!tags?.some((tag) => knownTags.includes(tag))) assertKnown('tag', tags, knownTags);
  if (codes && rules.length === 0)
    throw new DebtError("--code chooses among a tool's findings, and none of the chosen rules has a tool.");
}

/** `layers` starts with the root's, and a folder comes after those above it. */
export function createRuleset(layers: Layer[], selection: Selection = {}): Ruleset {
  const scopes = createScopes(
    layers
      .map((layer) => withInclude(layer, selection))
      .map((layer) => withCollectorGate(layer, selection))
      .map((layer) => withCollectorGlobs(layer, selection)),
  );
  const root = scopes[0] as Scope;
  const scopeOf = nearestFolder(new Map(scopes.map((scope) => [scope.folder, scope])), root);
  const everyRule = [...new Set(scopes.flatMap((scope) => [...scope.rules.values()]))];
  const metrics = firstOfEach(scopes.flatMap((scope) => [...scope.metrics.values()]));
  const configFiles = new Set(layers.flatMap(({ parts }) => parts.map(({ file }) => file)));

  const { ids, tags, codes, readers = [] } = selection;
  for (const rule of everyRule) if (rule.matchRule && readers.includes(rule.id)) rule.jobKind ??= 'uncached';
  const isReported = (rule: Rule): boolean =>
    !rule.isAdoption &&
    (codes === undefined || rule.tool !== undefined) &&
    (ids?.includes(rule.id) ?? true) &&
    (tags?.some((tag) => rule.info.tags.includes(tag)) ?? true);
  // A migration's percentage needs its debt rules, whatever the selection.
  const isRun = (rule: Rule): boolean =>
    rule.isAdoption
      ? !countsPaths(rule)
      : isReported(rule) || metrics.some(({ debtRules }) => debtRules.includes(rule.id));
  const kindOf = ({ jobKind }: Rule): RuleKind => (jobKind ? 'tree' : 'file');

  const known = { file: new Map<Scope, Rule[]>(), tree: new Map<Scope, Rule[]>() };
  const rulesIn = (scope: Scope, kind: RuleKind): Rule[] => {
    let rules = known[kind].get(scope);
    if (!rules)
      known[kind].set(
        scope,
        (rules = [...scope.rules.values()].filter((it) => isRun(it) && kindOf(it) === kind)),
      );
    return rules;
  };
  return {
    root,
    scopes,
    selection,
    rules: firstOfEach(everyRule.filter(isReported)),
    metrics,
    scopeOf,
    covers: (path) => covers(scopeOf(path), path) && !configFiles.has(path),
    reportedRule(path, id) {
      const rule = scopeOf(path).rules.get(id);
      return rule && isReported(rule) ? rule : undefined;
    },
    rulesIn,
    rulesFor(path, kind) {
      const scope = scopeOf(path);
      return rulesIn(scope, kind).filter((rule) => looksAt(scope, rule, path));
    },
  };
}

/** Whether any rule reads the text at a path. */
export const readsTextAt = (ruleset: Ruleset, path: string): boolean =>
  mayHoldText(path) &&
  ruleset.covers(path) &&
  [...ruleset.rulesFor(path, 'file'), ...ruleset.rulesFor(path, 'tree')].some(
    ({ isPathOnly }) => !isPathOnly,
  );

export const isBlockerAt = (ruleset: Ruleset, id: string, path: string): boolean =>
  isBlocker(ruleset.scopeOf(path).rules.get(id));

/** Whether a rule, by its id, looks at a path. */
export function appliesAt(ruleset: Ruleset, id: string, path: string): boolean {
  const scope = ruleset.scopeOf(path);
  const rule = scope.rules.get(id);
  return (
    rule !== undefined &&
    (rule.policy ? !scope.excludes(path) : ruleset.covers(path)) &&
    looksAt(scope, rule, path)
  );
}
