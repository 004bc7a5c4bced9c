import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../match/helper-types';
import { kindOf } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { isScript } from '../syntax/source/blocks';
import { spanOf } from '../syntax/source/parse';
import { type Edit, lineStart, refuse } from './draft';
import { forNextLine } from './next-line';
import { after, before, isComment, isJsxChild } from './nodes';

/** Code that starts so continues the line above it, unless that has a `;`. */
export const CONTINUES = /^[([`+\-/*<]/;

export const isStatement = (node: SgNode): boolean => /_(statement|declaration)$/.test(kindOf(node));

/** Whether a statement is the body of an `if`, a loop or a label, without braces. */
export const isBareBody = (statement: SgNode): boolean =>
  /^(else_clause|(if|for|for_in|while|do|with|labeled)_statement)$/.test(kindOf(statement.parent()));

/** Whether the statement before this one would run on into code that `CONTINUES`. */
export function followsOpenStatement(statement: SgNode): boolean {
  const previous = before(statement);
  if (!previous?.isNamed() || isBareBody(statement) || !isStatement(previous)) return false;
  const text = previous.text();
  const isClosedBlock =
    text.endsWith('}') && /^(function|class|interface|enum|try|switch)_/.test(kindOf(previous));
  return !text.endsWith(';') && !isClosedBlock;
}

/**
 * A span with its line if it has one to itself, and then with the tools' comments about that line. Otherwise it gets the
 * spaces on one side, unless they are `text`.
 */
function withSpace(content: string, { offset, end }: Span, isText = false): Span {
  let start = lineStart(content, offset);
  const lead = content.slice(start, offset);
  const rest = /[ \t]*(\n|$)?/y;
  rest.lastIndex = end;
  const [trail = '', lineEnd] = rest.exec(content) ?? [];
  const endsLine = lineEnd !== undefined || end + trail.length === content.length;
  if (isText && (lead.trim() !== '' || !endsLine)) return { offset, end };
  if (lead.trim() !== '' && (endsLine || trail === '')) return { offset: start + lead.trimEnd().length, end };
  if (!endsLine) return { offset, end: end + trail.length };
  while (start > 0 && forNextLine(content.slice(lineStart(content, start - 1), start)) === 'known')
    start = lineStart(content, start - 1);
  return { offset: start, end: end + trail.length };
}

const GUARD = /\n\s*;$/;

/** Without semicolons, the parser ends a statement with the comment after it, or with a `;` that guards the next line. */
export function endOfCode(block: Block, statement: SgNode): number {
  const isGuarded = GUARD.test(statement.text());
  const last = statement.children().findLast((it) => !isComment(it) && !(isGuarded && kindOf(it) === ';'));
  const isNested = last && (isStatement(last) || kindOf(last) === 'else_clause');
  return isNested ? endOfCode(block, last) : spanOf(last ?? statement, block.start).end;
}

/** `reach` is the code that the edit relies on, which no other may change at the same time. */
export function removeStatement(content: string, block: Block, statement: SgNode): Edit & { reach?: Span } {
  const span = { ...spanOf(statement, block.start), end: endOfCode(block, statement) };
  if (isBareBody(statement)) return { ...span, parts: ['{}'] };
  const edit = { ...withSpace(content, span), parts: [] };
  const next = after(statement);
  if (GUARD.test(statement.text()) || !isScript(block) || !next || !CONTINUES.test(next.text())) return edit;
  if (followsOpenStatement(statement)) return { ...span, parts: [';'] };
  return { ...edit, reach: reachBack(block, statement, edit) };
}

/** A span from the last character of the statement before, whose `;` it counts on. */
export function reachBack(block: Block, statement: SgNode, { offset, end }: Span): Span {
  const previous = before(statement);
  return { offset: previous?.isNamed() ? spanOf(previous, block.start).end - 1 : offset, end };
}

/** Removes some items of a list with their commas. At least one item stays. */
export function removeItems(content: string, block: Block, items: SgNode[]): Edit[] {
  const ids = new Set(items.map((item) => item.id()));
  const comma = (node: SgNode | undefined): SgNode | undefined => (kindOf(node) === ',' ? node : undefined);
  return items.flatMap((item) => {
    const previous = comma(before(item));
    if (previous && ids.has(before(previous)?.id() ?? -1)) return [];
    let last = item;
    for (let next; (next = comma(after(last))) && ids.has((next = after(next))?.id() ?? -1);)
      last = next as SgNode;
    const closing = comma(after(last));
    const { offset } = spanOf(item, block.start);
    const { end } = spanOf(closing ?? last, block.start);
    if (closing || !previous) return { ...withSpace(content, { offset, end }), parts: [] };
    return { offset: spanOf(previous, block.start).offset, end, parts: [] };
  });
}

const ITEM = /^(pair|shorthand_property_identifier|import_specifier|export_specifier)$/;
const PIECE =
  /^(\w*comment|decorator|(jsx_)?attribute|declaration|rule_set|element|(method|public_field)_definition|\w+_modifier)$/;

/** The edit for `fix: ''`. */
export function removeNode(content: string, block: Block, node: SgNode): Edit & { reach?: Span } {
  const parent = node.parent();
  if (parent && /^(expression|debugger)_statement$/.test(kindOf(parent)))
    return removeStatement(content, block, parent);
  if (isStatement(node)) return removeStatement(content, block, node);
  const kind = kindOf(node);
  if (ITEM.test(kind) || kindOf(parent) === 'object') {
    const [edit] = removeItems(content, block, [node]);
    if (edit) return edit;
  }
  if (!PIECE.test(kind) && !isJsxChild(node))
    refuse('The code around it uses its value, so it cannot be deleted.');
  if (kind !== 'decorator' && kindOf(parent) === 'class_body' && kindOf(before(node)) === 'decorator')
    refuse('Its decorator would then apply to something else.');
  const next = after(node);
  const last = next && kind === 'public_field_definition' && kindOf(next) === ';' ? next : node;
  const span = { offset: spanOf(node, block.start).offset, end: spanOf(last, block.start).end };
  return { ...withSpace(content, span, isJsxChild(node)), parts: [] };
}
