import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { inspect } from 'node:util';
import { DebtError, messageOf, toList } from '@nx-debt/core';
import { shown, underRoot } from '../paths';
import {
  DEFAULT_INCLUDE,
  type Finding,
  REGEXP_RULE,
  type Rule,
  type RuleOptions,
  type Scan,
} from '../policy';
import { type Tools, createTools } from '../tools/create-tools';
import { everyMatchOf, regExpsOf } from '../tools/regexp-scanner';
import { createSources } from '../tools/sources';

type RuleFunction = (options: RuleOptions, tools: Tools) => unknown;

export interface ScanResult extends Scan {
  rule: Rule;
  findings: Finding[];
  elapsedMs: number;
}

export interface RunHooks {
  onRule?(rule: Rule): void;
  onFile?(file: string, action: 'read' | 'parse'): void;
  onScan?(result: ScanResult): void;
}

function regExpRule({ root, includeFiles, excludedFiles, regExp }: RuleOptions, tools: Tools): Finding[] {
  if (regExp == null)
    throw new DebtError(`options.regExp is missing. Give '/source/flags', or a list of them.`);
  return tools.regExpFileScanner.scan(root, includeFiles, excludedFiles, regExpsOf(regExp).map(everyMatchOf));
}

function loadRule(module: string): RuleFunction {
  if (module === REGEXP_RULE) return regExpRule;
  const exported = createRequire(module)(module) as { default?: unknown } | null;
  const run = typeof exported === 'function' ? exported : exported?.default;
  if (typeof run === 'function') return run as RuleFunction;
  throw new DebtError('it exports no function. Write module.exports = (options, tools) => [{ file, text }].');
}

const show = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 3, maxStringLength: 60 }).slice(0, 200);

const isPosition = (value: unknown): value is number => Number.isInteger(value) && (value as number) > 0;

function toFinding(item: unknown): Finding {
  const { file, text, line, column } = (item ?? {}) as Record<string, unknown>;
  if (typeof file !== 'string' || (typeof text !== 'string' && typeof text !== 'number'))
    throw new DebtError(
      `it returned the finding ${show(item)}. Each must be { file, text }, with two strings.`,
    );
  return {
    file,
    text: String(text),
    ...(isPosition(line) && { line, ...(isPosition(column) && { column }) }),
  };
}

/** The findings of one scan in what a rule returned. Throws if that has the wrong shape. */
function findingsOf(returned: unknown, { accessor }: Scan): Finding[] {
  if (typeof (returned as Promise<unknown> | undefined)?.then === 'function') {
    // Its rejection must not end the process after this error.
    Promise.resolve(returned).catch(() => undefined);
    throw new DebtError('it returned a promise. Rules are synchronous.');
  }
  const list =
    accessor === undefined ? returned : (returned as Record<string, unknown> | undefined)?.[accessor];
  if (Array.isArray(list)) return Array.from(list, toFinding);
  const expected = accessor === undefined ? '[{ file, text }]' : `{ ${accessor}: [{ file, text }] }`;
  throw new DebtError(
    `it returned ${show(returned)}. It must return ${expected}, with an empty list if it finds nothing.`,
  );
}

/** The rule's module, with the line that the error came through if its stack has one. */
function sourceOf(rule: Rule, error: unknown): string {
  const [, after = ''] = String((error as Error | undefined)?.stack).split(`${rule.module}:`);
  return [shown(rule.module), ...(/^\d+/.exec(after) ?? [])].join(':');
}

function causeOf(error: unknown): string {
  if ((error as NodeJS.ErrnoException | undefined)?.code !== 'MODULE_NOT_FOUND') return messageOf(error);
  return `${messageOf(error).split('\n')[0]}. Install it, or correct the path.`;
}

/** Names the rule, its definition and its module in whatever went wrong while it ran. */
function ruleFailure(rule: Rule, error: unknown): DebtError {
  const where = rule.module === REGEXP_RULE ? '' : ` in ${sourceOf(rule, error)}`;
  return new DebtError(`${rule.place}: rule "${rule.name}" failed${where}: ${causeOf(error)}`, {
    cause: error,
  });
}

/** A copy of the rule's options with the defaults. A `root` of its own starts from the root of the run. */
function ruleOptions(rule: Rule, runRoot: string): RuleOptions {
  const options = structuredClone(rule.options) as Partial<RuleOptions>;
  const root = options.root == null ? runRoot : underRoot(runRoot, String(options.root));
  return {
    ...options,
    root,
    includeFiles: options.includeFiles ?? DEFAULT_INCLUDE,
    excludedFiles: toList(options.excludedFiles ?? []).map((glob) => underRoot(root, String(glob))),
  };
}

function runRule(rule: Rule, root: string, tools: Tools): ScanResult[] {
  const start = performance.now();
  try {
    const returned = loadRule(rule.module)(ruleOptions(rule, root), tools);
    const elapsedMs = Math.round(performance.now() - start);
    return rule.scans.map((scan) => ({ ...scan, rule, findings: findingsOf(returned, scan), elapsedMs }));
  } catch (error) {
    throw ruleFailure(rule, error);
  }
}

const { cache } = createRequire(__filename);

/** An addon cannot be loaded twice, and this package's own files keep no state. */
const isKept = (file: string): boolean => file.endsWith('.node') || file.startsWith(__dirname + sep);

/** Runs `work` with the rule modules loaded anew, then forgets them and all they loaded. */
function withFreshModules<T>(modules: string[], work: () => T): T {
  const before = { ...cache };
  for (const file of modules) delete cache[file];
  try {
    return work();
  } finally {
    for (const file of Object.keys(cache)) if (!(file in before) && !isKept(file)) delete cache[file];
    for (const file of modules) if (file in before) cache[file] = before[file];
  }
}

/** Runs rules in order. Nothing of one call is left for the next. */
export function runRules(rules: Rule[], root: string, hooks: RunHooks): ScanResult[] {
  const sources = createSources(hooks.onFile);
  const modules = rules.map((rule) => rule.module);
  return withFreshModules(modules, () =>
    rules.flatMap((rule) => {
      hooks.onRule?.(rule);
      const results = runRule(rule, root, createTools(sources, rule.module));
      for (const result of results) hooks.onScan?.(result);
      return results;
    }),
  );
}
