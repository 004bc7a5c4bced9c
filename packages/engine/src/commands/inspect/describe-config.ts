import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  DECLARED_KEYS,
  DebtError,
  type FailOn,
  type Metric,
  type Rule,
  type RuleInfo,
  type Scope,
  appliesAt,
  excludeGlobs,
  finishRule,
  includeGlobs,
  isConfigPath,
  toList,
} from '@nx-debt/core';
import { pathFrom } from '../../files';
import type { CommonOptions } from '../../options';
import type { Workspace } from '../../workspace/workspace';

export interface ResolvedRule extends RuleInfo {
  kind: 'debt' | 'adoption';
  matchers: string[];
  include: string[];
  exclude: string[];
  /** The config that defined it, then those that changed it. */
  origins: string[];
  /** Why it does not run here, if it does not. */
  inactive?: string;
}

export interface ResolvedConfig {
  /** The file that was asked about, and whether it is scanned. */
  file?: { path: string; isScanned: boolean };
  /** The configs that apply, from the root down. */
  configs: {
    file: string;
    folder: string;
    extends: string[];
    include?: string[];
    exclude: string[];
    budget?: number;
  }[];
  failOn: FailOn;
  limits: Scope['limits'];
  rules: ResolvedRule[];
  metrics: Metric[];
  /** The configs of folders further down. */
  deeper: string[];
}

function describeMatchers({ draft: { fields } }: Rule): string[] {
  const show = (value: unknown): string => (value instanceof RegExp ? String(value) : JSON.stringify(value));
  const declared = DECLARED_KEYS.flatMap((key) =>
    toList<unknown>(fields[key]).map((value) => `${key} ${show(value)}`),
  );
  const functions = (['matchRule', 'matchESLintRule'] as const).filter((key) => fields[key]);
  const tool = (['tool', 'codes', 'amount'] as const).flatMap((key) =>
    fields[key] ? `${key} ${show(fields[key])}` : [],
  );
  return [...declared, ...functions, ...tool, ...(fields.policy ? [`policy ${fields.policy.file}`] : [])];
}

/** The config that holds at a path: a source file, a folder or a config. The root's by default. */
export async function describeConfig(
  workspace: Workspace,
  options: CommonOptions & { file?: string },
): Promise<ResolvedConfig> {
  const { root, cwd, ruleset } = workspace;
  const absolute = options.file === undefined ? root : resolve(cwd, options.file);
  const path = pathFrom(root, absolute);
  if (/^\.\.($|\/)/.test(path)) throw new DebtError(`${options.file} is outside the workspace, ${root}.`);
  const stats = statSync(absolute, { throwIfNoEntry: false });
  if (!stats) throw new DebtError(`There is no file or folder ${options.file}.`);
  const scope = ruleset.scopeOf(stats.isDirectory() ? `${path}/` : path);
  const isSource = !stats.isDirectory() && !isConfigPath(path);
  const chain = (it?: Scope): Scope[] => (it ? [...chain(it.parent), it] : []);

  const rules = [...scope.drafts].map(([id, draft]): ResolvedRule => {
    const rule = scope.rules.get(id) ?? finishRule(draft);
    const isOff = isSource && !(appliesAt(ruleset, id, path) && rule.includes(path));
    const inactive = !scope.rules.has(id) ? 'switched off' : isOff ? 'not for this file' : undefined;
    const globs = { include: toList(draft.fields.include), exclude: toList(draft.fields.exclude) };
    return {
      ...rule.info,
      kind: rule.isAdoption ? 'adoption' : 'debt',
      matchers: describeMatchers(rule),
      ...globs,
      origins: draft.origins,
      inactive,
    };
  });
  return {
    file: isSource ? { path, isScanned: ruleset.covers(path) } : undefined,
    configs: chain(scope)
      .filter(({ layer }) => layer.file)
      .map(({ layer, folder, budget }) => {
        const extended = layer.parts.slice(0, -1).map(({ file }) => file);
        return {
          file: layer.file,
          folder,
          extends: extended,
          include: includeGlobs(layer),
          exclude: excludeGlobs(layer),
          budget,
        };
      }),
    failOn: scope.failOn,
    limits: scope.limits,
    rules,
    metrics: [...scope.metrics.values()],
    deeper: isSource
      ? []
      : ruleset.scopes
          .filter((it) => it !== scope && chain(it).includes(scope))
          .map(({ layer }) => layer.file),
  };
}
