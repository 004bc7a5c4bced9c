import type { SgNode } from '@ast-grep/napi';
import type { Block } from '../source/block';
import { parse, spanOf } from '../source/parse';
import { remember } from '../source/remember';
import { search } from '../source/trees';
import { type PatternConfig, valuesOf } from './pattern-config';
import { nodesOf } from './snippet';

/** A regex such as `^use[A-Z]` cannot reach into a comment. */
const FOR_A_NAME = /^\^[\w|()[\]$?:*+-]*$/;

function mayBeAboutComments(config: PatternConfig): boolean {
  return (
    valuesOf(config, ['kind']).some((kind) => String(kind).includes('comment')) ||
    valuesOf(config, ['regex']).some((regex) => !FOR_A_NAME.test(String(regex))) ||
    valuesOf(config, ['strictness', 'nthChild']).length > 0
  );
}

/** ast-grep steps over a comment before a name, a token or a metavariable, but not before a node with parts. */
const stopsAtComment = (node: SgNode): boolean =>
  !node.isLeaf() && !node.is('arguments') && node.prev() !== null && !/^\$+[A-Z_\d]*$/.test(node.text());

/** Whether a comment in a script could hide a match of a pattern that does not care for comments. */
export function tripsOnComments(config: PatternConfig): boolean {
  const nodes = valuesOf(config, ['pattern', 'context'])
    .filter((code) => typeof code === 'string')
    .flatMap((code) => nodesOf(parse('Tsx', code)));
  return nodes.some(stopsAtComment) && !nodes.some((it) => it.is('comment')) && !mayBeAboutComments(config);
}

/** The script with spaces in place of its comments. */
export const withoutComments = remember((block: Block): Block => {
  if (!/\/[/*]/.test(block.text)) return block;
  let text = '';
  for (const comment of search(block, { rule: { kind: 'comment' } })) {
    const { offset, end } = spanOf(comment, 0);
    text += block.text.slice(text.length, offset) + block.text.slice(offset, end).replace(/[^\n]/g, ' ');
  }
  return text === '' ? block : { ...block, text: text + block.text.slice(text.length) };
});
