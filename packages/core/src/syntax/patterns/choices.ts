import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../../match/helper-types';
import { spanOf } from '../source/parse';
import { type TextTest, always } from '../source/text-tests';

interface Spelling {
  text: string;
  mayOccur: TextTest;
}

/** A part of a pattern that a file may spell in other ways. The first is the pattern's own. */
interface Choice extends Span {
  spellings: Spelling[];
}

const has =
  (regex: RegExp): TextTest =>
  (text) =>
    regex.test(text);

/** Something that a file may have, and the pattern leaves out. */
const optional = (at: number, text: string, mayOccur: TextTest): Choice => ({
  offset: at,
  end: at,
  spellings: [
    { text: '', mayOccur: always },
    { text, mayOccur },
  ],
});

const oneOf = (at: number, words: string[]): Choice => ({
  offset: at,
  end: at,
  spellings: ['', ...words].map((text) => ({ text, mayOccur: (content) => content.includes(text) })),
});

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

/** Undefined if the node ends in a metavariable or a bracket. */
const lastWord = (node: SgNode): string | undefined => /(?<![\w$])[A-Za-z]\w*$/.exec(node.text())?.[0];

function typeArguments(name: SgNode): Choice {
  const word = lastWord(name);
  return optional(spanOf(name, 0).end, '<$$$>', has(word ? new RegExp(`${word}\\s*<`) : /[\w$]\s*</));
}

const NAME_FIELDS: Partial<Record<string, string>> = {
  call_expression: 'function',
  new_expression: 'constructor',
  extends_clause: 'value',
  jsx_opening_element: 'name',
  jsx_self_closing_element: 'name',
  class_declaration: 'name',
  abstract_class_declaration: 'name',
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
  return choices;
}

/** Of two words at one offset, the later one goes first. */
function modifiers(node: SgNode): Choice[] {
  const isMember = /^(method|public_field)_definition$/.test(String(node.kind()));
  if (!isMember && node.kind() !== 'class_declaration') return [];
  const children = node.children();
  const lacks = (kind: string): boolean => !children.some((child) => child.is(kind));
  const first = spanOf(children.find((child) => !child.is('decorator')) ?? node, 0).offset;
  const name = spanOf(node.field('name') ?? node, 0);
  return [
    ...(isMember ? [] : [oneOf(first, ['abstract '])]),
    ...(isMember && lacks('override_modifier') ? [oneOf(name.offset, ['override '])] : []),
    ...(isMember && lacks('accessibility_modifier')
      ? [oneOf(first, ['public ', 'protected ', 'private '])]
      : []),
    ...(lacks('decorator') ? [optional(first, '@$_ ', has(/(^|[\s{])@[\w$]/))] : []),
    ...(node.field('type')
      ? [optional(name.end, '!', has(/!\s*:/)), optional(name.end, '?', has(/\?\s*:/))]
      : []),
  ];
}

/** A pattern that does not say what a class or an interface extends matches those that extend anything. */
function heritage(node: SgNode): Choice[] {
  const body = /^((abstract_)?class|interface)_declaration$/.test(String(node.kind())) && node.field('body');
  if (!body) return [];
  const { offset } = spanOf(body, 0);
  const head = node.text().slice(0, offset - spanOf(node, 0).offset);
  if (/\b(extends|implements)\b/.test(head)) return [];
  const clauses = node.is('interface_declaration') ? ['extends'] : ['extends', 'implements'];
  const spellings = clauses.map((word) => ({ text: ` ${word} $$$ `, mayOccur: has(new RegExp(word)) }));
  return [{ offset, end: offset, spellings: [{ text: '', mayOccur: always }, ...spellings] }];
}

/** `import type`, and a default import before the others. */
function importForms(node: SgNode): Choice[] {
  if (!node.is('import_clause') || node.prev()?.is('type')) return [];
  const { offset } = spanOf(node, 0);
  const spellings = [
    { text: '', mayOccur: always },
    { text: ' type ', mayOccur: has(/import\s+type\b/) },
    ...(node.child(0)?.is('identifier') ? [] : [{ text: ' $_, ', mayOccur: has(/import\s+[\w$]+\s*,/) }]),
  ];
  return [{ offset, end: offset, spellings }];
}

/** `a?.b` for `a.b`, and `f?.()` for `f()`. */
function optionalChains(node: SgNode): Choice[] {
  const dot = node.children().find((child) => child.is('.'));
  const property = node.field('property')?.text() ?? '';
  if (dot && property)
    return [
      optional(spanOf(dot, 0).offset, '?', (text) =>
        text.includes(property.startsWith('$') ? '?.' : `?.${property}`),
      ),
    ];
  const callee = node.kind() === 'call_expression' && node.field('function');
  return callee
    ? [optional(spanOf(callee, 0).end, '?.', (text) => text.includes(`${lastWord(callee) ?? ''}?.(`))]
    : [];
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

/** A stylesheet's patterns have `_` for `$`. */
const isRest = (node: SgNode | null | undefined): boolean =>
  /^(\$\$\$|___)[A-Z_\d]*$/.test(node?.text() ?? '');

/** `f($A)` for `f($A, $$$REST)`: ast-grep lets the rest be empty, but still wants its comma. */
function emptyRests(list: SgNode): Choice[] {
  const isBracketed = /^[([{<]$/.test(list.child(0)?.text() ?? '');
  return (isBracketed ? list.children() : []).filter(isRest).flatMap((rest) => {
    const isLast = !rest.next()?.is(',');
    const comma = isLast ? rest.prev() : rest.next();
    if (!comma?.is(',') || (isLast && isRest(comma.prev()))) return [];
    // A name that stands twice must hold the same in both places, which leaving out one would not check.
    const name = rest.text();
    const names =
      list
        .getRoot()
        .root()
        .text()
        .match(/[$\w]+/g) ?? [];
    if (/^.{3}[A-Z]/.test(name) && names.filter((it) => it === name).length > 1) return [];
    const { offset } = spanOf(isLast ? comma : rest, 0);
    const { end } = spanOf(isLast ? rest : comma, 0);
    const spellings = [isLast ? `, ${name}` : `${name},`, ''].map((text) => ({ text, mayOccur: always }));
    return { offset, end, spellings };
  });
}

/** The choices in a pattern's nodes, those that matter most first. */
export const choicesIn = (nodes: SgNode[], isScript: boolean): Choice[] =>
  (isScript
    ? [emptyRests, quotes, parentheses, importForms, heritage, types, optionalChains, modifiers]
    : [emptyRests, quotes]
  ).flatMap((choicesOf) => nodes.flatMap(choicesOf));
