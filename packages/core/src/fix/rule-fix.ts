import { toList } from '../collections';
import type { RuleConfig } from '../config/rule-schemas';
import { toRegExp } from '../config/values';
import type { FixFunction, SyntaxPattern } from '../match/helper-types';
import { toConfig, valuesOf } from '../syntax/patterns/pattern-config';

/** A name that a fix needs. Without `local`, the module is imported for its effects. */
export interface NeededImport {
  specifier: string;
  local?: string;
  /** The name in the module, `default`, or `*`. */
  imported?: string;
  isType?: boolean;
}

export interface RuleFix {
  text: string | FixFunction;
  imports: NeededImport[];
}

/** `$A` and `$$$A`. In `a$B`, the `$` is part of a name. */
export const PATTERN_CAPTURE = /(?<![\w$])\$(?:\$\$)?([A-Z_][A-Z_\d]*)(?![a-z$])/g;
/** As `String.replace` reads them. */
export const REGEX_CAPTURE = /\$(?:\$|(&)|(\d\d?)|<(\w+)>)/g;

const IMPORT = /^import\s*(?:(type\s+(?!from\b))?([^'"]+?)\s*from\s*)?(['"])([^'"]+)\3\s*;?$/;
const CLAUSE = /^(?:([\w$]+)\s*(?:,\s*|$))?(?:\*\s*as\s+([\w$]+)|\{([^{}]*)\})?$/;
const SPECIFIER = /^(type\s+)?([\w$]+)(?:\s+as\s+([\w$]+))?$/;

/** Undefined if the code is not one import statement. */
function readImport(code: string): NeededImport[] | undefined {
  const [, type, clause, , specifier] = IMPORT.exec(code.trim()) ?? [];
  if (!specifier) return undefined;
  if (!clause) return [{ specifier }];
  const [isValid, first, whole, list = ''] = CLAUSE.exec(clause) ?? [];
  const names = list.split(',').flatMap((name) => (name.trim() ? [SPECIFIER.exec(name.trim())] : []));
  if (!isValid || !names.every((name) => name !== null)) return undefined;
  const isType = type !== undefined;
  return [
    ...(first ? [{ specifier, local: first, imported: 'default', isType }] : []),
    ...(whole ? [{ specifier, local: whole, imported: '*', isType }] : []),
    ...names.map(([, own, imported, local = imported]) => ({
      specifier,
      local,
      imported,
      isType: isType || own !== undefined,
    })),
  ];
}

const partsOf = (fix: NonNullable<RuleConfig['fix']>): { text: RuleFix['text']; imports: string[] } =>
  typeof fix === 'object' ? { text: fix.with, imports: toList(fix.import) } : { text: fix, imports: [] };

export function toRuleFix({ fix }: RuleConfig): RuleFix | undefined {
  if (fix === undefined) return undefined;
  const { text, imports } = partsOf(fix);
  return { text, imports: imports.flatMap((code) => readImport(code) ?? []) };
}

function patternLacks(pattern: SyntaxPattern, text: string): string | undefined {
  const code = valuesOf(toConfig(pattern), ['pattern', 'context']).filter((it) => typeof it === 'string');
  const known = new Set(code.flatMap((it) => it.match(/\$+[A-Z][A-Z_\d]*/g) ?? []));
  // A `$$$` without a name binds nothing.
  return (
    text.match(/(?<![\w$])\$\$\$(?![\w$])/)?.[0] ??
    text.match(PATTERN_CAPTURE)?.find((capture) => !known.has(capture))
  );
}

function regexLacks(regex: string | RegExp, text: string): string | undefined {
  const { source, flags } = toRegExp(regex);
  // With an empty branch it matches anything, and so shows its groups.
  const match = new RegExp(`${source}|`, flags).exec('');
  return [...text.matchAll(REGEX_CAPTURE)].find(
    ([, , number, name]) =>
      Number(number) >= (match?.length ?? 0) || (name !== undefined && !(name in (match?.groups ?? {}))),
  )?.[0];
}

/** Why a rule's fix cannot be used, if it cannot. */
export function fixProblem(rule: RuleConfig): string | undefined {
  if (rule.fix === undefined)
    return rule.examples?.fix ? 'the rule has "examples.fix", but no fix' : undefined;
  const other = (['uses', 'maxLines', 'matchRule'] as const).find((key) => rule[key] !== undefined);
  if (other || (rule.pattern ?? rule.regex ?? rule.text ?? rule.imports) === undefined)
    return `it goes with "pattern", "regex", "text" or "imports"${other ? `, not with "${other}"` : ''}`;
  const { text, imports } = partsOf(rule.fix);
  const unread = imports.find((code) => !readImport(code));
  if (unread !== undefined)
    return `${JSON.stringify(unread)} is not one import statement, such as "import { a } from 'b'"`;
  if (typeof text !== 'string') return undefined;
  const [inPattern] = toList<SyntaxPattern>(rule.pattern).flatMap((it) => patternLacks(it, text) ?? []);
  if (inPattern) return `it uses ${inPattern}, which the pattern does not capture`;
  const [inRegex] = toList(rule.regex).flatMap((it) => regexLacks(it, text) ?? []);
  return inRegex && `it uses ${inRegex}, which the regex does not capture. Write $$ for a dollar sign`;
}
