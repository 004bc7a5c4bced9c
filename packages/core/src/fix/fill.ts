import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../match/helper-types';
import { kindOf } from '../syntax/imports/scopes';
import { spanOf } from '../syntax/source/parse';
import { type Part, indentAt, refuse, textOf } from './draft';
import {
  chainOf,
  isAssignable,
  isExpression,
  isMistakenAt,
  isOptionalChain,
  isTarget,
  isType,
  needsParentheses,
  slotOf,
  spaceBetween,
} from './grouping';
import { shown } from './meaning';
import { isComment, isJsxChild, nodesAt, quoteOf } from './nodes';
import type { Capture, Site } from './sites';
import { HOLE, type Parsed, type Template, jsxTextAt, styled } from './template';

export interface Filled {
  parts: Part[];
  /** The stretches of the new text that must each be one node. */
  nodes: Span[];
}

/** The captures in their holes, as they are. */
export function fillText({ text, holes }: Template, { captures }: Site): Part[] {
  return [
    ...holes.flatMap(({ name, offset }, index) => [
      text.slice(holes[index - 1]?.end ?? 0, offset),
      captures.get(name) ?? '',
    ]),
    text.slice(holes.at(-1)?.end ?? 0),
  ];
}

const LIST =
  /^(arguments|array|object|formal_parameters|type_arguments|(array|object)_pattern|named_imports)$/;
const BRACKETED = new RegExp(`${LIST.source}|^(statement_block|class_body|jsx_element)$`);

/** The list that a hole is an item of, through the nodes that only wrap it. */
function listOf(hole: SgNode): SgNode | null {
  const parent = hole.parent();
  return parent?.text() === hole.text() ? listOf(parent) : parent;
}

/** What lies between a list's brackets, if these nodes are all of its items. */
function interiorOf(list: SgNode | null, items: number, start: number): Span | undefined {
  const children = list && BRACKETED.test(kindOf(list)) ? list.children() : [];
  const [first, last] = [children[0], children.at(-1)];
  const inner = children.slice(1, -1).filter((it) => !isComment(it) && kindOf(it) !== ',');
  if (!first || !last || inner.length !== items) return undefined;
  return { offset: spanOf(first, start).end, end: spanOf(last, start).offset };
}

const startsChain = (root: SgNode | undefined, node: SgNode): boolean =>
  root !== undefined && chainOf(root).some((link) => link.id() === node.id());

/** Whether a capture needs parentheses in its hole. It refuses if none would do. */
function isWrapped(
  site: Site,
  capture: Capture,
  hole: SgNode | undefined,
  parsed: Parsed,
  code: string,
): boolean {
  const [node, second] = capture.nodes;
  const isPart = node !== undefined && node.id() !== site.node?.id();
  const leadsFinding = isPart && startsChain(site.node, node);
  const keepsChain = leadsFinding && hole !== undefined && startsChain(parsed.root, hole);
  // In `a?.b.indexOf(c) > -1` the chain is only an operand of the finding.
  if (isPart && (leadsFinding || slotOf(node).isContinued) && !keepsChain && isOptionalChain(node))
    refuse(`${shown(code)} has a \`?.\` that skips the rest of the code, and would not skip the fix.`);
  if (isJsxChild(node) && kindOf(hole) !== 'jsx_text' && !(!second && /^<[^]*>$/.test(code)))
    refuse(`The fix puts the JSX ${shown(code)} where it would be code.`);
  if (!node || !(isExpression(node) || isType(node) || kindOf(node) === 'spread_element')) return false;
  if (!hole || !/^(type_)?identifier$/.test(kindOf(hole))) {
    const isInPlace = kindOf(hole) === 'jsx_text' ? kindOf(node).startsWith('jsx_') : /^[\w$]+$/.test(code);
    const isItem = capture.isList || kindOf(node) === 'spread_element';
    if (isInPlace || site.matcher === 'regex' || (isItem && hole && LIST.test(kindOf(listOf(hole)))))
      return false;
    if (
      kindOf(hole) === 'property_identifier' &&
      kindOf(hole?.parent()) === 'pair' &&
      /string|number/.test(kindOf(node))
    )
      return false;
    refuse(`The fix has room for only a name where it puts ${shown(code)}.`);
  }
  if (second || kindOf(node) === 'spread_element') {
    if (!LIST.test(kindOf(listOf(hole))))
      refuse(`The fix has room for one value where it puts ${shown(code)}.`);
    return false;
  }
  const slot = slotOf(hole);
  if (isTarget(hole) && !isAssignable(node)) refuse(`The fix would assign to ${shown(code)}.`);
  const isTrimmed = capture.offset > spanOf(node, site.block?.start ?? 0).offset;
  const isLeading = spanOf(hole, parsed.block.start).offset === 0 && parsed.frame === 'expression';
  return (
    needsParentheses(node, slot, { isTrimmed, keepsChain }) ||
    (!isLeading && isExpression(node) && isMistakenAt(hole, code))
  );
}

/** The captures in their holes, with the parentheses and commas that keep each of them whole. */
export function fillCode(content: string, site: Site, template: Template, parsed: Parsed): Filled {
  const { block } = site;
  const isPattern = site.matcher === 'pattern';
  const literal = styled(template, parsed, {
    quote: () => (isPattern && block ? quoteOf(block) : undefined),
    indent: isPattern ? indentAt(content, site.offset) : '',
  });
  const parts: Part[] = [];
  const nodes: Span[] = [];
  let text = '';
  const write = (part: Part, isToken = false): void => {
    const added = textOf(content, [part]);
    const space = isToken ? spaceBetween(text, added) : '';
    parts.push(space, part);
    text += space + added;
  };
  let read = 0;
  let followsNode = false;
  const writeUpTo = (end: number): void => write(literal({ offset: read, end }), followsNode);

  for (const hole of template.holes) {
    const capture = site.captures.get(hole.name) as Capture;
    const place = nodesAt(parsed.block, hole).at(-1) ?? jsxTextAt(parsed, hole);
    const code = content.slice(capture.offset, capture.end);
    if (capture.isList && code === '') {
      const comma = /^\s*,\s*/.exec(template.text.slice(hole.end))?.[0].length ?? 0;
      const lead = template.text.slice(read, hole.offset);
      writeUpTo(comma > 0 ? hole.offset : read + lead.replace(/,?\s*$/, '').length);
      read = hole.end + comma;
      followsNode = false;
      continue;
    }
    const [node, second] = capture.nodes;
    const wraps = isWrapped(site, capture, place, parsed, code);
    // Between the same brackets, the items keep their line breaks, their comments and their last comma.
    const list = place?.text().trim() === HOLE && template.text !== HOLE ? listOf(place) : null;
    const from = node?.parent() ?? null;
    const room = !wraps && list && kindOf(list) === kindOf(from) && interiorOf(list, 1, parsed.block.start);
    const interior = room && interiorOf(from, capture.nodes.length, block?.start ?? 0);
    const isMoved = interior && interior.offset > site.offset && interior.end < site.end;
    const taken = isMoved ? room : hole;
    const isCode = node !== undefined && place !== undefined && kindOf(place).endsWith('identifier');
    writeUpTo(taken.offset);
    if (wraps) write('(');
    write(isMoved ? interior : capture, isCode);
    const end = text.length - (isMoved ? interior.end - capture.end : 0);
    if (isCode && !second && isExpression(node)) nodes.push({ offset: end - code.length, end });
    if (wraps) write(')');
    read = taken.end;
    followsNode = isCode;
  }
  writeUpTo(template.text.length);
  return { parts, nodes };
}
