import type { Check, Compare, Config, Fix, Result, Walk } from '@nx-debt/core';
import * as engine from '@nx-debt/engine';
import type {
  Analyzer,
  AnalyzerOptions,
  CheckOptions,
  CompareOptions,
  FixOptions,
  Embedder,
  WalkOptions,
} from '@nx-debt/engine';
import { assertFormat } from '@nx-debt/report';
import { deliver } from './deliver';
import { createHost } from './host';
import { type OutputOptions, type ReportOptions, formatOf } from './report-options';
import { explaining } from './terminal/progress';

export type {
  Check,
  Compare,
  Config,
  ESLintHelpers,
  Finding,
  Fix,
  MatchHelpers,
  RuleConfig,
  Walk,
} from '@nx-debt/core';
export type { Review, ReviewedFinding, TreeReview } from '@nx-debt/engine';
export type {
  Analyzer,
  AnalyzerOptions,
  CheckOptions,
  CompareOptions,
  FixOptions,
  OutputOptions,
  WalkOptions,
};

/** Gives a config its types. */
export function defineConfig(config: Config): Config {
  return config;
}

async function run<R extends Result>(
  kind: R['kind'],
  operation: (options: ReportOptions, host: Embedder) => Promise<R>,
  options: ReportOptions,
): Promise<R> {
  assertFormat(kind, formatOf(options));
  const result = await operation(options, createHost(explaining(options)));
  if (options.output !== undefined) await deliver(result, options, createHost());
  return result;
}

/** Scores the work tree. Like `compare` and `walk`, it prints nothing, and writes a report only with `output`. */
export function check(options: CheckOptions & OutputOptions = {}): Promise<Check> {
  return run('check', engine.check, options);
}

/** What changed against a base. A failed gate is in the result; it is no error. */
export function compare(options: CompareOptions & OutputOptions = {}): Promise<Compare> {
  return run('compare', engine.compare, options);
}

/** Applies the rules' fixes, and ESLint's. Findings that are left are in the result, with the reason. */
export function fix(options: FixOptions = {}): Promise<Fix> {
  return engine.fix(options, createHost(explaining(options)));
}

/** Scores past revisions with today's rules. */
export function walk(options: WalkOptions & OutputOptions = {}): Promise<Walk> {
  return run('walk', engine.walk, options);
}

/** For a program that asks more than once, such as an editor. Close it when done. */
export function openAnalyzer(options: AnalyzerOptions = {}): Promise<Analyzer> {
  return engine.openAnalyzer(options, createHost(explaining(options)));
}
