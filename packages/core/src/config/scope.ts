import { toList } from '../collections';
import { DebtError } from '../errors';
import { COLLECTOR_GLOBS, DEBT_GLOBS, type GlobDialect, type PathTest } from '../globs';
import { DEFAULT_LIMITS } from '../limits';
import { didYouMean } from '../suggest';
import { isCollectorConfig, isConfigPath } from './config-names';
import { type Rule, type RuleDraft, type RuleFields, finishRule, missingPart, redraft } from './rule';
import type { Config, FailOn } from './schema';

/** One file of a layer: a config or something that it extends. */
export interface ConfigPart {
  file: string;
  config: Config;
  /** The rules of its `policies`, which only the engine can read. */
  policyRules?: RuleFields[];
  /** Its `eslintConfigPath`, from the workspace root. */
  eslintConfig?: string;
}

/** A folder's config: what it extends, in order, and then itself. */
export interface Layer {
  folder: string;
  file: string;
  parts: ConfigPart[];
  /** It is debt-collector's config, whatever its name. */
  isCollector?: boolean;
}

export interface Metric {
  id: string;
  label: string;
  debtRules: string[];
  adoptionRules: string[];
}

/** Everything that applies to the files of a folder: its layer on top of those above it. */
export interface Scope {
  folder: string;
  layer: Layer;
  parent?: Scope;
  drafts: Map<string, RuleDraft>;
  /** The enabled rules. */
  rules: Map<string, Rule>;
  metrics: Map<string, Metric>;
  /** This layer's own `include`. */
  includes?: PathTest;
  /** Whether this layer or one above it leaves the path out. */
  excludes: PathTest;
  failOn: FailOn;
  /** `gate.strict`, which holds unless it is false. Where a layer sets it, a deeper one cannot switch it off. */
  strict?: boolean;
  /** Whether a change may accept debt here. A deeper layer cannot allow what one above it forbids. */
  accept: boolean;
  /** This layer's own `gate.budget`. */
  budget?: number;
  limits: typeof DEFAULT_LIMITS;
  eslintConfig?: string;
}

/** The value that the last part to set one gives. */
export const lastSet = <T>(layer: Layer, read: (config: Config) => T | undefined): T | undefined =>
  layer.parts.map(({ config }) => read(config)).findLast((value) => value !== undefined);

export const includeGlobs = (layer: Layer): string[] | undefined =>
  lastSet(layer, ({ include, includes }) =>
    (include ?? includes) ? [...toList(include), ...toList(includes)] : undefined,
  );

export const excludeGlobs = (layer: Layer): string[] =>
  layer.parts.flatMap(({ config }) => [...toList(config.exclude), ...toList(config.excludes)]);

/** The globs in a debt-collector config keep their meaning, also where a debt config extends it. */
const globDialect = (layer: Layer, file = layer.file): GlobDialect =>
  layer.isCollector || isCollectorConfig(layer.file) || isCollectorConfig(file)
    ? COLLECTOR_GLOBS
    : DEBT_GLOBS;

function draftRules(layer: Layer, parent?: Scope): Map<string, RuleDraft> {
  const { folder, parts } = layer;
  const drafts = new Map(parent?.drafts);
  for (const { file, config, policyRules } of parts) {
    const { fileRules, eslintRules, toolRules, adoptionRules } = config;
    for (const [list, entries] of Object.entries({
      policies: policyRules,
      fileRules,
      eslintRules,
      toolRules,
      adoptionRules,
    })) {
      entries?.forEach((entry, index) => {
        const at = {
          file,
          folder,
          place: `${file}: ${list}[${index}]`,
          isAdoption: list === 'adoptionRules',
          needsTool: list === 'toolRules',
          globs: globDialect(layer, file),
        };
        drafts.set(entry.id, redraft(drafts.get(entry.id), entry, at));
      });
    }
  }
  return drafts;
}

function finishRules(drafts: Map<string, RuleDraft>, parent?: Scope): Map<string, Rule> {
  const rules = new Map<string, Rule>();
  for (const [id, draft] of drafts) {
    const missing = missingPart(draft);
    if (missing) {
      const others = [...drafts.keys()].filter((other) => other !== id);
      const hint =
        draft.fields.title === undefined
          ? ` No earlier config defines this id.${didYouMean(id, others)}`
          : '';
      throw new DebtError(`${draft.place} (${id}): ${missing}.${hint}`);
    }
    if (draft.fields.enabled === false) continue;
    const inherited = parent?.rules.get(id);
    rules.set(id, inherited?.draft === draft ? inherited : finishRule(draft));
  }
  return rules;
}

function collectMetrics(layer: Layer, drafts: Map<string, RuleDraft>, parent?: Scope): Map<string, Metric> {
  const metrics = new Map(parent?.metrics);
  for (const { file, config } of layer.parts) {
    for (const { id, label = id, ...lists } of config.trackAdoptionMetrics ?? []) {
      const metric = {
        id,
        label,
        debtRules: toList(lists.debtRules),
        adoptionRules: toList(lists.adoptionRules),
      };
      const unknown = [...metric.debtRules, ...metric.adoptionRules].find((rule) => !drafts.has(rule));
      if (unknown !== undefined) {
        const hint = didYouMean(unknown, [...drafts.keys()]);
        throw new DebtError(`${file}: trackAdoptionMetrics (${id}): there is no rule "${unknown}".${hint}`);
      }
      metrics.set(id, metric);
    }
  }
  return metrics;
}

export function createScope(layer: Layer, parent?: Scope): Scope {
  const { folder } = layer;
  const drafts = draftRules(layer, parent);
  const include = includeGlobs(layer) ?? (parent ? undefined : ['**']);
  const globs = globDialect(
    layer,
    layer.parts.findLast(({ config }) => config.include ?? config.includes)?.file,
  );
  const excludes = globs.exclude(excludeGlobs(layer), folder);
  const limit = (key: keyof Scope['limits']): number =>
    lastSet(layer, ({ limits }) => limits?.[key]) ?? (parent?.limits ?? DEFAULT_LIMITS)[key];
  // Installed packages are no debt of the team's, unless a glob asks for them by name.
  const skipsPackages = !parent && !include?.some((glob) => /^[^!].*node_modules|^node_modules/.test(glob));
  return {
    folder,
    layer,
    parent,
    drafts,
    rules: finishRules(drafts, parent),
    metrics: collectMetrics(layer, drafts, parent),
    includes: include && globs.include(include, folder),
    excludes: parent
      ? (path) => excludes(path) || parent.excludes(path)
      : (path) =>
          excludes(path) ||
          path.startsWith('.debt/') ||
          (skipsPackages && /(^|\/)node_modules\//.test(path)) ||
          isConfigPath(path),
    failOn: lastSet(layer, ({ gate }) => gate?.failOn) ?? parent?.failOn ?? 'increase',
    strict: parent?.strict === true || (lastSet(layer, ({ gate }) => gate?.strict) ?? parent?.strict),
    accept: parent?.accept !== false && lastSet(layer, ({ gate }) => gate?.accept) !== false,
    budget: lastSet(layer, ({ gate }) => gate?.budget),
    limits: {
      maxFileBytes: limit('maxFileBytes'),
      ruleTimeoutMs: limit('ruleTimeoutMs'),
      toolTimeoutMs: limit('toolTimeoutMs'),
    },
    eslintConfig: layer.parts.findLast((part) => part.eslintConfig)?.eslintConfig ?? parent?.eslintConfig,
  };
}

/** Whether the path is scanned: a layer includes it, and none excludes it. */
export function covers(scope: Scope, path: string): boolean {
  for (let layer: Scope | undefined = scope; layer; layer = layer.parent) {
    if (layer.includes?.(path)) return !scope.excludes(path);
  }
  return false;
}

/** A layer's own `include` bounds the rules that it defines; deeper layers can only widen that. */
function isHomeTo(scope: Scope, rule: Rule, path: string): boolean {
  for (let layer = scope; layer.parent; layer = layer.parent) {
    if (layer.includes?.(path)) return true;
    if (layer.folder === rule.draft.folders.home) return layer.includes === undefined;
  }
  return true;
}

/** Whether a rule looks at a covered path. A path-only rule looks at them all; its `include` is its matcher. */
export const looksAt = (scope: Scope, rule: Rule, path: string): boolean =>
  (rule.isPathOnly || rule.includes(path)) && !rule.excludes(path) && isHomeTo(scope, rule, path);
