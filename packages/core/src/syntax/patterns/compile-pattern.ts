import type { NapiConfig, Rule } from '@ast-grep/napi';
import { messageOf } from '../../errors';
import { STYLE_DIALECTS } from '../../languages';
import type { SyntaxPattern } from '../../match/helper-types';
import { GRAMMARS, type Grammar, parse } from '../source/parse';
import { CONFIG_KEYS, type PatternConfig, mapRules, toConfig, valuesOf, withAny } from './pattern-config';
import { IS_ATTRIBUTE, scriptSnippets } from './script-snippets';
import { type Snippet, framed, isCode } from './snippet';
import { spellingsOf } from './spellings';
import { atRuleFor, digitsIn, forStylesheets, styleSnippets } from './style-rules';

/** The config to search one text with. */
export type Compiled = (text: string) => NapiConfig;

type Code = NonNullable<Rule['pattern']>;
type Meaning = (text: string) => Rule[];

function markupSnippets(code: string): Snippet[] {
  const attribute = IS_ATTRIBUTE.test(code) && framed(code.replaceAll('$', 'z'), '<a …>', 'Html');
  if (attribute) return [{ ...attribute, context: `<a ${code}>` }];
  return code.startsWith('<') && isCode(code, 'Html') ? [{ context: code }] : [];
}

function snippetsOf(code: Code, grammar: Grammar, only: PatternConfig['only']): Snippet[] {
  if (typeof code !== 'string') {
    const { context } = code;
    const text = grammar === 'Css' ? context.replaceAll('$', '_') : context;
    return (grammar !== 'Html' || /^\s*</.test(context)) && isCode(text, grammar) ? [code as Snippet] : [];
  }
  if (code.trim() === '') return [];
  if (grammar === 'Css') return styleSnippets(code.trim(), only);
  return grammar === 'Html' ? markupSnippets(code.trim()) : scriptSnippets(code.trim(), grammar, only);
}

const NAMED_IMPORT = /^import\s+(type\s+)?\{([^{}]+)\}\s*from\s*['"]([^'"$\\]+)['"]\s*;?$/;

const within = (rule: Rule): Rule => ({
  has: { kind: 'import_clause', has: { kind: 'named_imports', ...rule } },
});

/** `import { a } from 'b'` means each import of that name: beside others, in any order, renamed or as a type. */
function importRule(code: string): Rule | undefined {
  const [, isType, list, source] = NAMED_IMPORT.exec(code) ?? [];
  const names = list?.split(',').flatMap((name) => name.trim() || []) ?? [];
  if (!source || names.length === 0 || !names.every((name) => /^(\w+|\$\$\$)$/.test(name))) return undefined;
  const specifiers = names
    .filter((name) => name !== '$$$')
    .map((name) => within({ has: { kind: 'import_specifier', has: { field: 'name', regex: `^${name}$` } } }));
  return {
    kind: 'import_statement',
    ...(isType && { regex: '^import\\s+type\\b' }),
    all: [
      { has: { field: 'source', regex: `^.${source.replace(/[\^.*+?()[\]{}|]/g, '\\$&')}.$` } },
      within({}),
      ...specifiers,
    ],
  };
}

/** For code that files write in more ways than spellings can cover. */
const WHOLE_RULES: Partial<Record<Grammar, (code: string) => Rule | undefined>> = {
  Css: atRuleFor,
  Tsx: importRule,
  TypeScript: importRule,
};

/** The type `Element` is not the end of `JSX.Element`. */
const UNQUALIFIED: Rule = { not: { inside: { kind: 'nested_type_identifier' } } };

/** The rules that stand for a pattern's code in a grammar; undefined if it is no code there. */
function meaningOf(code: Code, grammar: Grammar, only?: PatternConfig['only']): Meaning | undefined {
  const whole = typeof code === 'string' && WHOLE_RULES[grammar]?.(code.trim());
  if (whole) return () => [whole];
  const snippets = snippetsOf(code, grammar, only);
  if (snippets.length === 0) return undefined;
  // Whoever sets the strictness wants ast-grep's own matching.
  if (typeof code !== 'string' && Object.keys(code).some((key) => key !== 'context' && key !== 'selector'))
    return () => [{ pattern: code }];
  const meanings = snippets.map((snippet): Meaning => {
    const spellings = spellingsOf(snippet, grammar);
    const isTypeName = typeof code === 'string' && snippet.selector === 'type_identifier';
    const more = grammar === 'Css' ? digitsIn(snippet) : isTypeName ? UNQUALIFIED : {};
    return (text) => spellings(text).map((it) => ({ pattern: it.selector ? it : it.context, ...more }));
  });
  return (text) => meanings.flatMap((meaning) => meaning(text));
}

const codeIn = (rule: unknown): Code[] =>
  valuesOf(rule, ['pattern']).filter(
    (it): it is Code => typeof it === 'string' || typeof (it as Snippet | null)?.context === 'string',
  );

/** How to search a grammar's trees for a pattern, or why that cannot be done. */
export function compilePattern(config: PatternConfig, grammar: Grammar): Compiled | { problem: string } {
  const only = config.dialect ? 'styles' : config.only;
  try {
    const meanings = new Map(codeIn(config).map((code) => [code, meaningOf(code, grammar, only)]));
    const pieces = codeIn([config.rule, config.utils]);
    if (pieces.length > 0 && !pieces.some((code) => meanings.get(code))) return { problem: '' };
    const fitted = mapRules(config, grammar === 'Css' ? forStylesheets : (rule) => rule);
    const compiled: Compiled = (text) =>
      meanings.size === 0
        ? fitted
        : mapRules(fitted, (rule) => {
            const { pattern = '', ...rest } = rule;
            const rules = meanings.get(pattern)?.(text);
            return rules ? withAny(rest, rules) : rule;
          });
    parse(grammar, '').find(compiled(''));
    return compiled;
  } catch (error) {
    const cause = messageOf(error).split('|->').at(-1) ?? '';
    return { problem: cause.replace(/\s+/g, ' ').trim().replace(/\.$/, '') };
  }
}

const isCodeAnywhere = (code: Code): boolean =>
  (typeof code === 'string' && atRuleFor(code.trim()) !== undefined) ||
  GRAMMARS.some((grammar) => snippetsOf(code, grammar, undefined).length > 0);

function regexProblem(source: unknown): string | undefined {
  if (typeof source !== 'string') return 'it is no string';
  try {
    return new RegExp(source).test('') ? 'it matches an empty text' : undefined;
  } catch (error) {
    return messageOf(error);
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
  if (config.dialect !== undefined && !STYLE_DIALECTS.includes(config.dialect))
    return `dialect must be one of ${STYLE_DIALECTS.join(', ')}.`;
  const narrowing = config.narrowTo === undefined ? undefined : regexProblem(config.narrowTo);
  if (narrowing) return `narrowTo must be a JavaScript regex, written as a string: ${narrowing}.`;
  const broken = codeIn(config).find((code) => !isCodeAnywhere(code));
  if (broken !== undefined) {
    return `${JSON.stringify(typeof broken === 'string' ? broken : broken.context)} is not valid JS, TS, HTML or CSS. Write one whole expression, statement, member, element or declaration, with $A for any node and $$$ for any number of them.`;
  }
  const problems: string[] = [];
  for (const grammar of GRAMMARS) {
    const compiled = compilePattern(config, grammar);
    if (!('problem' in compiled)) return undefined;
    problems.push(compiled.problem);
  }
  return `ast-grep rejects it: ${problems.find(Boolean)}. ${HINT}`;
}
