import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../../match/helper-types';
import { spanOf } from '../source/parse';
import { type TextTest, always } from '../source/text-tests';

interface Spelling {
  text: string;
  mayOccur: TextTest;
}

/** A part of a pattern that a file may spell in other ways. The first is the pattern's own. */
export interface Choice extends Span {
  spellings: Spelling[];
}

const has =
  (regex: RegExp): TextTest =>
  (text) =>
    regex.test(text);

function quotes(node: SgNode): Choice[] {
  const written = node.text();
  const inner = written.slice(1, -1);
  const isString = /^(string|template_string|string_value|quoted_attribute_value)$/.test(String(node.kind()));
  if (!isString || /\$\{|\n/.test(inner) || (written[0] === '`' && node.parent()?.is('call_expression')))
    return [];
  const requote = (quote: string): string =>
    quote +
    inner.replace(/\\(['"`])|\\[^]|(['"`])/g, (all, a?: string, b?: string) =>
      (a ?? b) === quote ? `\\${quote}` : (a ?? b ?? all),
    ) +
    quote;
  const isMetavariable = /^[$_]+[A-Z_\d]*$/.test(inner);
  const spellings = [...new Set([written, ...[...`'"\``].map(requote)])].map((text) => ({
    text,
    mayOccur: isMetavariable || /[^ -~]/.test(text) ? always : (content: string) => content.includes(text),
  }));
  return [{ ...spanOf(node, 0), spellings }];
}

/** Something that a file may have, and the pattern leaves out. */
const optional = (at: number, text: string, mayOccur: TextTest): Choice => ({
  offset: at,
  end: at,
  spellings: [
    { text: '', mayOccur: always },
    { text, mayOccur },
  ],
});

function typeArguments(name: SgNode): Choice {
  const [word] = /(?<![\w$])[A-Za-z]\w*$/.exec(name.text()) ?? [];
  return optional(spanOf(name, 0).end, '<$$$>', has(word ? new RegExp(`${word}\\s*<`) : /[\w$]\s*</));
}

const NAME_FIELDS: Partial<Record<string, string>> = {
  call_expression: 'function',
  new_expression: 'constructor',
  extends_clause: 'value',
  jsx_opening_element: 'name',
  jsx_self_closing_element: 'name',
  class_declaration: 'name',
  interface_declaration: 'name',
  type_alias_declaration: 'name',
};

/** A pattern that says nothing of types matches code with any. */
function types(node: SgNode): Choice[] {
  const kind = String(node.kind());
  const choices: Choice[] = [];
  const lacks = (field: string): boolean => !node.field(field);
  const name = NAME_FIELDS[kind] && node.field(NAME_FIELDS[kind]);
  if (name && lacks('type_arguments') && lacks('type_parameters')) choices.push(typeArguments(name));
  const parameters = node.field('parameters');
  if (parameters) {
    const { offset, end } = spanOf(parameters, 0);
    if (lacks('type_parameters')) choices.push(optional(offset, '<$$$>', has(/>\s*\(/)));
    if (lacks('return_type')) choices.push(optional(end, ': $_', has(/\)\s*:/)));
  }
  const declared =
    kind === 'catch_clause'
      ? node.field('parameter')
      : /^(variable_declarator|public_field_definition)$/.test(kind) &&
        node.field('value') &&
        node.field('name');
  if (declared && lacks('type')) choices.push(optional(spanOf(declared, 0).end, ': $_', has(/:/)));
  if (kind === 'method_definition' || kind === 'public_field_definition') {
    const first = node.children().find((child) => !child.is('decorator'));
    if (first && !first.is('accessibility_modifier')) {
      const choice = optional(spanOf(first, 0).offset, 'public ', has(/\bpublic\s/));
      for (const word of ['private', 'protected'])
        choice.spellings.push({ text: `${word} `, mayOccur: (text) => text.includes(word) });
      choices.push(choice);
    }
  }
  return choices;
}

/** `a => b` and `(a) => b`. */
function parentheses(node: SgNode): Choice[] {
  const parameter = node.is('arrow_function') && (node.field('parameter') ?? node.field('parameters'));
  const name = parameter && /^\(?\s*(\$?\w+)\s*\)?$/.exec(parameter.text())?.[1];
  if (!parameter || !name) return [];
  const spellings = [...new Set([parameter.text(), name, `(${name})`])].map((text) => ({
    text,
    mayOccur: has(text === name ? /[\w$]\s*=>/ : /\)\s*(=>|:)/),
  }));
  return [{ ...spanOf(parameter, 0), spellings }];
}

/** The choices in a pattern's nodes, those that matter most first. */
export const choicesIn = (nodes: SgNode[], isScript: boolean): Choice[] =>
  (isScript ? [quotes, parentheses, types] : [quotes]).flatMap((choicesOf) => nodes.flatMap(choicesOf));
