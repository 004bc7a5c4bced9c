import {
  DebtError,
  type Match,
  type Rule,
  type Scope,
  includeGlobs,
  inFolder,
  looksAt,
  sum,
  toList,
} from '@nx-debt/core';
import type { CommonOptions } from '../../options';
import { parseFileResult } from '../../scan/tasks';
import { lintText } from '../../workspace/lint-text';
import type { Workspace } from '../../workspace/workspace';

export interface ExampleResult {
  /** Such as `match[0]`. */
  name: string;
  file: string;
  code: string;
  /** A number of findings, or 'some'. */
  expected: number | 'some';
  count: number;
  lines: number[];
  error?: string;
  /** For an example of a fix: what it should give, and what it gave. */
  fix?: { expected: string; actual: string; reasons: string[] };
  passed: boolean;
}

export interface RuleTest {
  id: string;
  /** The config that last changed the rule. */
  origin: string;
  examples: ExampleResult[];
}

/** A path that a glob matches. Of several extensions it takes the one whose syntax holds the others'. */
function sampleOf(glob: string): string {
  const choose = (_: string, inBraces?: string, inParens?: string): string => {
    const choices = (inBraces ?? inParens ?? '').split(/[,|]/);
    return ['tsx', 'ts', 'jsx'].find((extension) => choices.includes(extension)) ?? choices[0] ?? '';
  };
  const path = glob
    .replace(/^\.\/|\*\*\//g, '')
    .replace(/\{([^{}]*)\}|[@+?*]?\(([^()]*)\)/g, choose)
    .replace(/\[(.)[^\]]*\]/g, '$1')
    .replace(/\.\*$/, '.tsx')
    .replace(/\*+|\?/g, 'example');
  return /\.\w+$/.test(path) ? path : `${path.replace(/\/$/, '/example')}.tsx`;
}

function defaultFile(scope: Scope, { draft }: Rule): string {
  const positive = (globs: string[] = []): string | undefined => globs.find((glob) => !glob.startsWith('!'));
  const own = positive(toList(draft.fields.include));
  if (own !== undefined) return inFolder(draft.folders.include, sampleOf(own));
  return inFolder(scope.folder, sampleOf(positive(includeGlobs(scope.layer)) ?? 'example.tsx'));
}

async function matchesIn(
  workspace: Workspace,
  { folder }: Scope,
  { id, matchESLintRule }: Rule,
  file: string,
  code: string,
): Promise<Match[]> {
  if (matchESLintRule) return (await lintText(workspace, file, code)).filter(({ rule }) => rule === id);
  const bytes = Buffer.from(code);
  const [json = ''] = await workspace.pool.run('scanBatch', {
    paths: [file],
    bytes,
    ends: [bytes.byteLength],
    rules: { folder, id },
  });
  return parseFileResult(json).matches;
}

async function runExamples(workspace: Workspace, scope: Scope, rule: Rule): Promise<ExampleResult[]> {
  const { examples } = rule.draft.fields;
  const results: ExampleResult[] = [];
  for (const list of ['match', 'noMatch'] as const) {
    for (const [index, example] of (examples?.[list] ?? []).entries()) {
      const {
        code,
        file: named = examples?.file,
        count: exactly,
      } = typeof example === 'string' ? { code: example, file: undefined, count: undefined } : example;
      const file = named === undefined ? defaultFile(scope, rule) : inFolder(scope.folder, named);
      const result: ExampleResult = {
        name: `${list}[${index}]`,
        file,
        code,
        expected: list === 'match' ? (exactly ?? 'some') : 0,
        count: 0,
        lines: [],
        passed: false,
      };
      results.push(result);
      try {
        // An example that names its file also tests the rule's globs.
        const isLookedAt = named === undefined || looksAt(scope, rule, file);
        const found = isLookedAt ? await matchesIn(workspace, scope, rule, file, code) : [];
        const matches = found.filter(({ ignored }) => !ignored);
        result.count = sum(matches, ({ count }) => count);
        result.lines = matches.flatMap(({ line }) => line ?? []);
        result.passed = result.expected === 'some' ? result.count > 0 : result.count === result.expected;
      } catch (error) {
        if (!(error instanceof DebtError)) throw error;
        result.error = error.message;
      }
    }
  }
  return results;
}

async function runFixExamples({ pool }: Workspace, scope: Scope, rule: Rule): Promise<ExampleResult[]> {
  const { file: named, fix: pairs = [] } = rule.draft.fields.examples ?? {};
  const file = named === undefined ? defaultFile(scope, rule) : inFolder(scope.folder, named);
  const results: ExampleResult[] = [];
  for (const [index, [code = '', expected = '']] of pairs.entries()) {
    const result = { name: `fix[${index}]`, file, code, expected: 'some' as const, count: 0, lines: [] };
    try {
      const files = [{ bytes: Buffer.from(code), rules: [rule.id] }];
      const [{ bytes, left = [] } = {}] = await pool.run('fixBatch', {
        paths: [file],
        files,
        folder: scope.folder,
      });
      const actual = bytes ? Buffer.from(bytes).toString() : code;
      const fix = { expected, actual, reasons: left.map(({ reason }) => reason) };
      results.push({ ...result, fix, passed: actual === expected });
    } catch (error) {
      if (!(error instanceof DebtError)) throw error;
      results.push({ ...result, error: error.message, passed: false });
    }
  }
  return results;
}

/** Runs each rule's examples, in every config that defines or changes the rule. */
export async function testRules(workspace: Workspace, options: CommonOptions): Promise<RuleTest[]> {
  const tests = new Map<string, RuleTest>();
  for (const scope of workspace.ruleset.scopes) {
    for (const rule of scope.rules.values()) {
      const key = [rule.id, ...new Set(rule.draft.origins)].join('\0');
      const isSelected = rule.isAdoption
        ? options.rule === undefined && options.tags === undefined
        : workspace.ruleset.reportedRule(inFolder(scope.folder, 'any'), rule.id);
      if (tests.has(key) || rule.policy || rule.tool || !isSelected) continue;
      tests.set(key, {
        id: rule.id,
        origin: rule.draft.origins.at(-1) as string,
        examples: [
          ...(await runExamples(workspace, scope, rule)),
          ...(await runFixExamples(workspace, scope, rule)),
        ],
      });
    }
  }
  return [...tests.values()];
}
