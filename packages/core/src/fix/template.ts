import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../match/helper-types';
import { recent } from '../recent';
import { type Names, kindOf, namesInBlock } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { type Grammar, faultsIn, spanOf } from '../syntax/source/parse';
import { remember } from '../syntax/source/remember';
import { readingOf } from '../syntax/source/trees';
import { holds, refuse } from './draft';
import { nodesAt } from './nodes';
import { PATTERN_CAPTURE, REGEX_CAPTURE } from './rule-fix';
import type { Site } from './sites';

/** Where a capture goes. */
export interface Hole extends Span {
  name: string;
}

/** A fix's text, in which a name stands for each capture. */
export interface Template {
  text: string;
  holes: Hole[];
}

export const HOLE = '$nxDebtHole';

export function toTemplate(written: string, { matcher, captures }: Site, isMade: boolean): Template {
  if (matcher !== 'pattern' && matcher !== 'regex') return { text: written, holes: [] };
  const template: Template = { text: '', holes: [] };
  let read = 0;
  for (const match of written.matchAll(matcher === 'pattern' ? PATTERN_CAPTURE : REGEX_CAPTURE)) {
    const name = match.slice(1).find(Boolean)?.replace('&', '0');
    if (name !== undefined && !captures.has(name)) {
      if (isMade || matcher === 'regex') continue;
      refuse(`The pattern captures no ${match[0]} here.`);
    }
    template.text += written.slice(read, match.index);
    read = match.index + match[0].length;
    const offset = template.text.length;
    template.text += name === undefined ? '$' : HOLE;
    if (name !== undefined) template.holes.push({ name, offset, end: template.text.length });
  }
  template.text += written.slice(read);
  return template;
}

/** The code around a text that lets it parse, with `…` in its place. */
export const FRAMES = {
  expression: 'async function* f() { (…\n) }',
  statements: 'async function* f() {\n…\n}',
  type: 'type A = …',
  member: 'class A {…\n}',
  property: '({…\n})',
  attribute: '<a … />',
  children: '<a>…</a>',
};
export type Frame = keyof typeof FRAMES;

/** A text as code. Offsets in the block are those of the text. */
export interface Parsed {
  frame: Frame;
  block: Block;
  /** Undefined if the text is several nodes. */
  root?: SgNode;
}

/** Undefined if the text is no code in that frame. */
export function parseIn(frame: Frame, text: string, grammar: Grammar): Parsed | undefined {
  const [head = '', tail = ''] = FRAMES[frame].split('…');
  const block = { grammar, start: -head.length, text: head + text + tail };
  // A last `;` may be left out.
  if (faultsIn(readingOf(block).tree).some((fault) => kindOf(fault) !== ';')) return undefined;
  const [root] = nodesAt(block, { offset: 0, end: text.length });
  return root || ['statements', 'attribute', 'children'].includes(frame) ? { frame, block, root } : undefined;
}

const MAX_TEMPLATES = 1000;
const known = recent<{ parsed?: Parsed }>(MAX_TEMPLATES);

export const parseTemplate = (frame: Frame, text: string, grammar: Grammar): Parsed | undefined =>
  known(`${frame} ${grammar} ${text}`, () => ({ parsed: parseIn(frame, text, grammar) })).parsed;

export const namesOf = remember(({ block }: Parsed): Names => {
  const { declarations, references } = namesInBlock(block);
  return { declarations: declarations.filter(({ offset }) => offset >= 0), references };
});

/** The nodes of the text, without those of its frame, that have one of the kinds. */
const nodesOfKind = ({ block }: Parsed, ...kinds: string[]): SgNode[] =>
  readingOf(block)
    .tree.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } })
    .filter((node) => node.isNamed() && spanOf(node, block.start).offset >= 0);

/** The text in an element that a hole is a part of. */
export const jsxTextAt = (parsed: Parsed, hole: Hole): SgNode | undefined =>
  parsed.block.grammar === 'Tsx'
    ? nodesOfKind(parsed, 'jsx_text').find((it) => holds(spanOf(it, parsed.block.start), hole))
    : undefined;

const stringsOf = remember((parsed: Parsed): Span[] =>
  nodesOfKind(parsed, 'string', 'template_string')
    .filter((node) => kindOf(node.parent()) !== 'jsx_attribute')
    .map((node) => spanOf(node, parsed.block.start)),
);

/** Gives a stretch of a template's text as a file would have it: with its quotes, and indented outside strings. */
export function styled(
  { text, holes }: Template,
  parsed: Parsed,
  style: { quote(): string | undefined; indent: string },
): (span: Span) => string {
  const characters = text.split('');
  const strings = stringsOf(parsed);
  for (const { offset, end } of strings) {
    const isPlain = /^['"][^'"\\]*['"]$/.test(text.slice(offset, end));
    const quote = isPlain && !holes.some((it) => it.offset > offset && it.end < end) && style.quote();
    if (quote) characters[offset] = characters[end - 1] = quote;
  }
  for (const { index } of text.matchAll(/\n(?!\n)/g))
    if (!strings.some(({ offset, end }) => offset < index && index < end)) characters[index] += style.indent;
  return ({ offset, end }) => characters.slice(offset, end).join('');
}
