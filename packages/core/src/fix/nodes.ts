import type { SgNode } from '@ast-grep/napi';
import type { SourceFile, Span } from '../match/helper-types';
import { kindOf } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { partsOf } from '../syntax/source/blocks';
import { spanOf } from '../syntax/source/parse';
import { remember } from '../syntax/source/remember';
import { readingOf, search } from '../syntax/source/trees';
import { holds } from './draft';
import { trueStart } from './grouping';

export const isComment = (node: SgNode): boolean => kindOf(node).endsWith('comment');

export const isJsxChild = (node?: SgNode): boolean => kindOf(node?.parent()) === 'jsx_element';

export const spanOfBlock = ({ start, text }: Block): Span => ({ offset: start, end: start + text.length });

/** The innermost block that holds a span. */
export const blockAt = (file: SourceFile, span: Span): Block | undefined =>
  partsOf(file).blocks.findLast((block) => holds(spanOfBlock(block), span));

const childrenOf = remember((node: SgNode): SgNode[] => node.children());
const placeOf = remember((node: SgNode): Span => spanOf(node, 0));

/** The nodes that are exactly a span of a tree's text, the outermost first. */
function nodesInTree(root: SgNode, { offset, end }: Span): SgNode[] {
  const found: SgNode[] = [];
  for (let node: SgNode | undefined = root; node;) {
    const children: SgNode[] = childrenOf(node);
    let low = 0;
    let high = children.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (placeOf(children[middle] as SgNode).end < end) low = middle + 1;
      else high = middle;
    }
    node = children[low];
    if (!node || placeOf(node).end !== end) continue;
    const start = placeOf(node).offset;
    if (start === offset || (start < offset && trueStart(node) === offset)) found.push(node);
  }
  return found;
}

export const nodesAt = (block: Block, { offset, end }: Span): SgNode[] =>
  nodesInTree(readingOf(block).tree, { offset: offset - block.start, end: end - block.start });

const commentsOf = remember((block: Block): Span[] =>
  search(block, { rule: { kind: 'comment' } }).map((node) => spanOf(node, block.start)),
);

export function commentsIn(block: Block, span: Span): Span[] {
  const text = block.text.slice(span.offset - block.start, span.end - block.start);
  return /\/[/*]|<!--/.test(text) ? commentsOf(block).filter((comment) => holds(span, comment)) : [];
}

function neighbour(node: SgNode, step: 'prev' | 'next'): SgNode | undefined {
  let it = node[step]();
  while (it && isComment(it)) it = it[step]();
  return it ?? undefined;
}

export const before = (node: SgNode): SgNode | undefined => neighbour(node, 'prev');
export const after = (node: SgNode): SgNode | undefined => neighbour(node, 'next');

/** The quote of a script's imports, or else of most of its strings. */
export const quoteOf = remember((block: Block): string | undefined => {
  const imported = /^(?:import |\} from ).*(['"]);?$/m.exec(block.text)?.[1];
  if (imported || !/['"]/.test(block.text)) return imported;
  const quotes = search(block, { rule: { kind: 'string' } })
    .filter((it) => it.isNamed() && kindOf(it.parent()) !== 'jsx_attribute')
    .map((it) => it.text().charAt(0));
  if (quotes.length === 0) return undefined;
  return quotes.filter((it) => it === '"').length * 2 > quotes.length ? '"' : "'";
});
