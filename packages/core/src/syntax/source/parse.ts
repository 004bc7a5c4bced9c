import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../../match/helper-types';

/** JavaScript is read as `Tsx`: that accepts JSX and most of Flow, and gives rules one set of node kinds. */
export const GRAMMARS = ['Tsx', 'TypeScript', 'Css', 'Html'] as const;
export type Grammar = (typeof GRAMMARS)[number];

let astGrep: typeof import('@ast-grep/napi') | undefined;

/** Any text gives a tree: what does not parse becomes an `ERROR` node. */
export function parse(grammar: Grammar, text: string): SgNode {
  astGrep ??= require('@ast-grep/napi') as typeof import('@ast-grep/napi');
  return astGrep.parse(grammar, text).root();
}

export const startOf = (node: SgNode): number => node.range().start.index;

/** Where a node stands in its file, given where the parsed text starts. */
export function spanOf(node: SgNode, textStart: number): Span {
  const { start, end } = node.range();
  return { offset: textStart + start.index, end: textStart + end.index };
}

export const hasError = (node: SgNode): boolean => node.find({ rule: { kind: 'ERROR' } }) !== null;

/** What did not parse, and the empty nodes that the parser made up to go on. */
export const faultsIn = (node: SgNode): SgNode[] =>
  node.findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$' }] } });
