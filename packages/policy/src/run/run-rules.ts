import { createRequire } from 'node:module';
import { DebtError } from '@nx-debt/core';
import { type Finding, REGEXP_RULE, type Rule, type RuleOptions, type Scan } from '../policy';
import { type Tools, createTools } from '../tools/create-tools';
import { createSources } from '../tools/sources';
import { findingsOf } from './findings-of';
import { withFreshModules } from './fresh-modules';
import { regExpRule } from './regexp-rule';
import { ruleFailure } from './rule-failure';
import { ruleOptions } from './rule-options';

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

function loadRule(module: string): RuleFunction {
  if (module === REGEXP_RULE) return regExpRule;
  const exported = createRequire(module)(module) as { default?: unknown } | null;
  const run = typeof exported === 'function' ? exported : exported?.default;
  if (typeof run === 'function') return run as RuleFunction;
  throw new DebtError('it exports no function. Write module.exports = (options, tools) => [{ file, text }].');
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
