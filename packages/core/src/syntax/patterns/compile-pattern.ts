import type { NapiConfig } from '@ast-grep/napi';
import { messageOf } from '../../errors';
import type { SyntaxPattern } from '../../match/helper-types';
import { GRAMMARS, type Grammar, parse } from '../source/parse';
import { CONFIG_KEYS, type PatternConfig, toConfig } from './pattern-config';

/** The values of those keys in a rule object, at any depth. */
function valuesOf(rule: unknown, keys: string[]): unknown[] {
  if (typeof rule !== 'object' || rule === null) return [];
  return Object.entries(rule).flatMap(([key, value]) => [
    ...(keys.includes(key) ? [value] : []),
    ...valuesOf(value, keys),
  ]);
}

const codeIn = (rule: unknown): string[] =>
  valuesOf(rule, ['pattern', 'context']).filter((value) => typeof value === 'string');

/** A declaration is only CSS inside a block, and there its `;` is optional. */
function inCssContext(code: string): { context: string; selector: string } | undefined {
  const declaration = /^\s*([\w$-]+\s*:[^{};]+);?\s*$/.exec(code)?.[1];
  return declaration ? { context: `a{${declaration}}`, selector: 'declaration' } : undefined;
}

/** ast-grep takes code with syntax errors as a pattern, which then silently matches nothing. */
function isCode(code: string, grammar: Grammar): boolean {
  if (grammar === 'Html' && !code.trimStart().startsWith('<')) return false;
  const text = grammar === 'Css' ? (inCssContext(code)?.context ?? code).replaceAll('$', '_') : code;
  const faults = parse(grammar, text).findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$' }] } });
  // A metavariable may stand where no name could, and an element or a statement may be left unclosed.
  return faults.every(
    (node) => /^(\$+[A-Z_\d]*[\s,;]*)+$/.test(node.text()) || node.is(';') || node.is('raw_text'),
  );
}

/** The config to search a grammar's trees with, or why there is none. */
export function compilePattern(config: PatternConfig, grammar: Grammar): NapiConfig | { problem: string } {
  const { rule, constraints, utils } = config;
  const pieces = codeIn([rule, utils]);
  if (pieces.length > 0 && !pieces.some((code) => isCode(code, grammar))) return { problem: '' };
  const compiled = JSON.parse(JSON.stringify({ rule, constraints, utils }), (key, value: unknown) =>
    grammar === 'Css' && key === 'pattern' && typeof value === 'string'
      ? (inCssContext(value) ?? value)
      : value,
  ) as NapiConfig;
  try {
    parse(grammar, '').find(compiled);
    return compiled;
  } catch (error) {
    const cause = messageOf(error).split('|->').at(-1) ?? '';
    return { problem: cause.replace(/\s+/g, ' ').trim().replace(/\.$/, '') };
  }
}

const HINT = 'Try it at https://ast-grep.github.io/playground.html.';

export function patternProblem(pattern: SyntaxPattern): string | undefined {
  const config = toConfig(pattern);
  const unknown = Object.keys(config).find((key) => !CONFIG_KEYS.includes(key));
  if (unknown) return `unknown key "${unknown}". The keys are ${CONFIG_KEYS.join(', ')}.`;
  if (valuesOf(config, ['regex']).some((regex) => typeof regex !== 'string')) {
    return "Write a regex as a string here: ast-grep reads it in Rust's syntax.";
  }
  const broken = codeIn(config).find((code) => !GRAMMARS.some((grammar) => isCode(code, grammar)));
  if (broken !== undefined) {
    return `${JSON.stringify(broken)} is not valid JS, TS, HTML or CSS. Write one whole expression, statement, element or declaration, with $A for any node and $$$ for any number of them.`;
  }
  const problems: string[] = [];
  for (const grammar of GRAMMARS) {
    const compiled = compilePattern(config, grammar);
    if (!('problem' in compiled)) return undefined;
    problems.push(compiled.problem);
  }
  return `ast-grep rejects it: ${problems.find(Boolean)}. ${HINT}`;
}
