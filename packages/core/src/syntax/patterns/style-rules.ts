import type { Rule } from '@ast-grep/napi';
import { parse } from '../source/parse';
import { asCss } from '../styles/as-css';
import { mendStylesheet } from '../styles/mend';
import { acceptStandIns, disguise } from '../styles/stand-ins';
import { type PatternConfig, withAny } from './pattern-config';
import { type Snippet, framed, isCode } from './snippet';

const METAVARIABLE = /\$\$\$|\$+(?=[A-Z_])/g;
const DECLARATION = /^(?:[$@]?[\w-]+|\$+)\s*:[^{};]+$/;
const AT_RULE = /^(?:@[a-z][\w-]*\s[^{};]*|[.#][\w-]+\([^{};]*\))$/;
/** `scale($A)` is more likely a script, but these are not. */
const IS_NO_SCRIPT = /^(var\(--|!important$|#[\da-f]{3,8}$|-?[\d.]+[a-z%]+$|@[a-z][\w-]*-|\$[a-z]\w*-)/i;
/** A metavariable that has become part of a longer name. */
const LOST_METAVARIABLE = /[\xa0-\xff]_+[A-Z_]|\b_+[A-Z_][A-Z_\d]*[\xa0-\xff]/;

/** What a pattern's code can mean in a stylesheet. It gets the same stand-ins as the files. */
export function styleSnippets(written: string, only: PatternConfig['only']): Snippet[] {
  const bare = written.replace(/\s*;$/, '');
  const translate = (code: string): string =>
    asCss(
      asCss(
        code.replace(METAVARIABLE, (it) => '_'.repeat(it.length)),
        'scss',
      ),
      'less',
    );
  // Without its semicolon, `@import $A` also matches the first of a list.
  if (/^@import\s+\$+[A-Z_]*$/.test(bare)) return [{ context: translate(bare) }];
  if (DECLARATION.test(bare) || AT_RULE.test(bare)) {
    const isLess = /^[.#]/.test(bare);
    const mended = mendStylesheet(`a{${translate(bare)};}`, isLess ? 'less' : 'scss')?.text.slice(2, -2);
    if (mended === undefined || LOST_METAVARIABLE.test(mended)) return [];
    const snippet = framed(mended, DECLARATION.test(bare) ? 'a{…}' : 'a{…;}', 'Css');
    return snippet ? [snippet] : [];
  }
  const value =
    (only === 'styles' || IS_NO_SCRIPT.test(bare)) &&
    framed(translate(`b:${bare}`).slice(2), 'a{b:…}', 'Css');
  if (value) return [value];
  // A block's last semicolon is optional in a file, but not if the pattern has it.
  const context = translate(written).replace(/;(?=\s*\})/g, '');
  return isCode(context, 'Css') ? [{ context }] : [];
}

const AT_RULES = [{ kind: 'at_rule' }, { kind: 'postcss_statement' }];
const ANY_ARGUMENTS =
  /^(@(?:include|mixin|function)\s+[\w.-]+|\.[\w-]+)\s*\(\$\$\$\)\s*(;|\{\s*\$\$\$\s*\})?$/;

const MODULE = /^@(import|use|forward)\s+['"]([^'"$]+)['"]\s*;?$/;

/** `@use 'name'` means each use of the module: with a namespace or without, and also in a list of imports. */
function moduleRule(code: string): Rule | undefined {
  const [, keyword, name] = MODULE.exec(code) ?? [];
  if (!name) return undefined;
  const quoted = `['"]${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}['"]`;
  const regex = acceptStandIns(`^@${keyword}\\s*${keyword === 'import' ? '[^;]*' : ''}${quoted}`);
  return keyword === 'import' ? { kind: 'import_statement', regex } : { any: AT_RULES, regex };
}

/** `@include name($$$)` means each use of the mixin: with arguments or a block, or with neither. */
function mixinRule(code: string): Rule | undefined {
  const [, start, ending] = ANY_ARGUMENTS.exec(code) ?? [];
  if (!start) return undefined;
  const regex = acceptStandIns(`^${start.replaceAll('.', '\\.').replace(/\s+/, '\\s+')}(?:[\\s(;{]|$)`);
  if (ending?.startsWith('{'))
    return { kind: start.startsWith('.') ? 'rule_set' : 'at_rule', regex, has: { kind: 'block' } };
  return { any: AT_RULES, regex };
}

/** The rule for an at-rule that is written in more ways than one pattern can match. */
export const atRuleFor = (code: string): Rule | undefined => mixinRule(code) ?? moduleRule(code);

/** ast-grep compares only the unit of a number and the `#` of a colour, so a regex checks their digits. */
export function digitsIn({ context, selector }: Snippet): Rule {
  const root = parse('Css', context);
  const literals = ((selector && root.find({ rule: { kind: selector } })) || root)
    .findAll({ rule: { any: ['integer_value', 'float_value', 'color_value'].map((kind) => ({ kind })) } })
    .map((node) => node.text().replace(/[.+]/g, '\\$&'));
  const [before, after] = ['(^|[^\\w.#-])', '([^\\w.%]|$)'];
  const regex = `(?is)${before}${literals.join('([^\\w.%].*[^\\w.#-]|[^\\w.%#-])')}${after}`;
  return literals.length > 0 ? { regex } : {};
}

/** The grammar has two kinds for what a reader takes for one. */
const ALIASES: Partial<Record<string, Rule[]>> = {
  comment: [{ kind: 'comment' }, { kind: 'js_comment' }],
  at_rule: AT_RULES,
  nesting_selector: [{ kind: 'nesting_selector' }, { kind: 'tag_name', regex: `^${disguise('&')}` }],
};

/** A rule's own `kind` and `regex`, made to fit the tree of a stylesheet. */
export function forStylesheets(rule: Rule): Rule {
  const fitted = typeof rule.regex === 'string' ? { ...rule, regex: acceptStandIns(rule.regex) } : rule;
  const { kind = '', ...rest } = fitted;
  const kinds = Object.hasOwn(ALIASES, kind) && ALIASES[kind];
  return kinds ? withAny(rest, kinds) : fitted;
}
