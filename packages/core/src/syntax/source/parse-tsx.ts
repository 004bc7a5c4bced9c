import type { NapiConfig, SgNode } from '@ast-grep/napi';
import { hasError, parse } from './parse';

const BARE_AMPERSAND = /&(?!#?\w+;)/g;
const JSX_TEXT: NapiConfig = {
  rule: { any: [{ kind: 'jsx_text' }, { kind: 'string', inside: { kind: 'jsx_attribute' } }] },
};

/**
 * The grammar rejects a bare `&` in JSX (`<a href="?a&b">Q & A</a>`) and loses the tags around it.
 * A `|` is valid wherever `&` is, so a parse with those shows which ones are text; only they are replaced.
 */
export function parseTsx(text: string): SgNode {
  const tree = parse('Tsx', text);
  if (!text.includes('&') || !hasError(tree)) return tree;
  const piped = text.replace(BARE_AMPERSAND, '|');
  let mended = '';
  for (const node of parse('Tsx', piped).findAll(JSX_TEXT)) {
    const { start, end } = node.range();
    mended += text.slice(mended.length, start.index) + piped.slice(start.index, end.index);
  }
  return text.startsWith(mended) ? tree : parse('Tsx', mended + text.slice(mended.length));
}
