import type * as z from 'zod/mini';
import { toList } from '../collections';
import { DebtError } from '../errors';
import { matcherProblems } from '../match/matchers';
import { didYouMean } from '../suggest';
import { TOOLS, refusedArgument } from '../tools';
import { type RuleConfig, eslintRuleSchema, ruleSchema } from './rule-schemas';
import {
  type Config,
  configSchema,
  dashboardSchema,
  gateConfigSchema,
  limitsSchema,
  metricSchema,
  policySchema,
  walkConfigSchema,
} from './schema';
import { type ToolConfig, type ToolRuleConfig, toolRuleSchema, toolSchema } from './tool-schemas';
import { toDay } from './values';

interface Problem {
  path: PropertyKey[];
  text: string;
}

const shapes: Record<string, z.ZodMiniObject> = {
  '': configSchema,
  fileRules: ruleSchema,
  adoptionRules: ruleSchema,
  eslintRules: eslintRuleSchema,
  toolRules: toolRuleSchema,
  tool: toolSchema,
  examples: ruleSchema.shape.examples.def.innerType,
  trackAdoptionMetrics: metricSchema,
  policies: policySchema,
  gate: gateConfigSchema,
  walkConfig: walkConfigSchema,
  dashboard: dashboardSchema,
  limits: limitsSchema,
};

const OLD_KEYS = ['collectFrom', 'matchGlob'];

const valueAt = (root: unknown, path: PropertyKey[]): unknown =>
  path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);

function show(value: unknown): string {
  if (value instanceof RegExp) return `the RegExp ${String(value)}`;
  return typeof value === 'function' ? 'a function' : (JSON.stringify(value) ?? 'nothing').slice(0, 60);
}

function expectation(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_value') return `one of ${issue.values.map(show).join(', ')}`;
  if (issue.code === 'too_small')
    return issue.origin === 'string' ? 'some text' : `at least ${issue.minimum}`;
  if (issue.code === 'invalid_union') return [...new Set(issue.errors.flat().map(expectation))].join(' or ');
  if (issue.code !== 'invalid_type') return issue.message.replace('expected ', '');
  return (
    { array: 'a list', object: 'an object', record: 'an object', int: 'a whole number' }[
      issue.expected as string
    ] ?? `a ${issue.expected}`
  );
}

function explain(issue: z.core.$ZodIssue, config: unknown): Problem[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys(
      shapes[String(path.findLast((key) => typeof key === 'string') ?? '')]?.shape ?? {},
    );
    const hint = (key: string): string =>
      (OLD_KEYS.includes(key) && ' It is from an older debt-collector. Rename it to "include".') ||
      didYouMean(key, known) ||
      (known.length ? ` The keys are ${known.join(', ')}.` : '');
    return issue.keys.map((key) => ({ path, text: `unknown key "${key}".${hint(key)}` }));
  }
  const value = valueAt(config, path);
  // Of the forms that a tool may take, an object can only mean the last.
  if (
    issue.code === 'invalid_union' &&
    path.at(-1) === 'tool' &&
    typeof value === 'object' &&
    !Array.isArray(value ?? [])
  )
    return (issue.errors.at(-1) ?? []).flatMap((it) =>
      explain({ ...it, path: [...path, ...it.path] }, config),
    );
  const text =
    value === undefined
      ? `missing. Give ${expectation(issue)}.`
      : `expected ${expectation(issue)}, got ${show(value)}.`;
  return [{ path, text }];
}

function* globProblems(owner: Pick<Config, 'include' | 'includes'>, path: PropertyKey[]): Generator<Problem> {
  for (const glob of [...toList(owner.include), ...toList(owner.includes)]) {
    if (!/^(\.\.)?\//.test(glob)) continue;
    const text = `"${glob}" leaves the config's folder. Globs are relative to it; move the config up.`;
    yield { path: [...path, 'include'], text };
  }
}

function* keyProblems(tool: ToolConfig): Generator<string> {
  const { name, command, format, args = [] } = tool;
  if ((name === undefined) === (command === undefined)) return yield 'give either "name" or "command".';
  const foreign: (keyof ToolConfig)[] =
    name === 'typescript'
      ? ['format', 'args']
      : name
        ? ['format', 'projects', 'compilerOptions']
        : ['args', 'projects', 'compilerOptions'];
  for (const key of foreign)
    if (tool[key] !== undefined) yield `"${key}" does not go with ${name ?? '"command"'}.`;
  if (name && tool.env) yield `"env" does not go with ${name}.`;
  if (command && !command[0]) yield '"command" needs a program, as in ["ruff", "check"].';
  if (tool.prepare && !tool.prepare[0]) yield '"prepare" needs a program, as in ["npm", "ci"].';
  if (tool.prepareWhen?.length && !tool.prepare) yield '"prepareWhen" needs a "prepare" to run.';
  if (command && !format) yield 'a command needs a "format": "sarif", "lines" or a function.';
  const flag = name && refusedArgument(TOOLS[name], args);
  if (flag) yield `remove ${flag} from "args". nx-debt only reads a tool's findings, and all of them.`;
}

function* toolProblems({ tool, examples }: ToolRuleConfig): Generator<{ key: string; text: string }> {
  if (tool && examples)
    yield { key: 'examples', text: 'a tool runs on a whole tree, so its rule can have none.' };
  if (typeof tool === 'object') for (const text of keyProblems(tool)) yield { key: 'tool', text };
}

function* ruleProblems(rule: RuleConfig, path: PropertyKey[]): Generator<Problem> {
  yield* globProblems(rule, path);
  for (const { key, text } of [...matcherProblems(rule), ...toolProblems(rule)])
    yield { path: [...path, key], text };
  for (const key of ['deadline', 'startTrackingDate'] as const) {
    const date = rule[key];
    if (date && !toDay(date))
      yield { path: [...path, key], text: `${show(date)} is not a day. Write it as YYYY-MM-DD.` };
  }
}

function* meaningProblems(config: Config): Generator<Problem> {
  yield* globProblems(config, []);
  const firstUse = new Map<string, string>();
  for (const list of ['fileRules', 'eslintRules', 'toolRules', 'adoptionRules'] as const) {
    for (const [index, rule] of (config[list] ?? []).entries()) {
      const first = firstUse.get(rule.id);
      if (first)
        yield {
          path: [list, index],
          text: `duplicate id "${rule.id}", also used by ${first}. Rename one of them.`,
        };
      else firstUse.set(rule.id, `${list}[${index}]`);
      yield* ruleProblems(rule, [list, index]);
    }
  }
}

/** Writes a path as `fileRules[2] (MOMENT): debtScore`. */
function place(path: PropertyKey[], config: unknown): string {
  const spell = (keys: PropertyKey[]): string =>
    keys
      .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
      .join('');
  const id = typeof path[1] === 'number' ? valueAt(config, [...path.slice(0, 2), 'id']) : undefined;
  const parts =
    typeof id === 'string' ? [`${spell(path.slice(0, 2))} (${id})`, spell(path.slice(2))] : [spell(path)];
  return parts.map((part) => part && `${part}: `).join('');
}

/** Throws one error that lists everything wrong with a config file. */
export function validateConfig(file: string, config: unknown): void {
  const parsed = configSchema.safeParse(config, { jitless: true });
  const problems = parsed.success
    ? [...meaningProblems(parsed.data)]
    : parsed.error.issues.flatMap((issue) => explain(issue, config));
  if (problems.length === 0) return;
  throw new DebtError(problems.map(({ path, text }) => `${file}: ${place(path, config)}${text}`).join('\n'));
}
