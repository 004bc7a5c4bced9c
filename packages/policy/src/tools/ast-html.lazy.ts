import { type DefaultTreeAdapterTypes, parseFragment, serialize, serializeOuter } from 'parse5';
import { type AstTool, createAstTool } from './ast-tool';
import type { Language, Parser } from './language';
import type { Sources } from './sources';

type Node = DefaultTreeAdapterTypes.ChildNode | DefaultTreeAdapterTypes.DocumentFragment;

const attributesOf = (node: Node): { name: string; value: string }[] => ('attrs' in node ? node.attrs : []);

const isFragment = (node: Node): node is DefaultTreeAdapterTypes.DocumentFragment =>
  node.nodeName === '#document-fragment';

const parser: Parser<Node> = {
  name: 'HTML',
  parse: (text) => parseFragment(text, { sourceCodeLocationInfo: true }),
};

const html: Language<Node> = {
  typeOf: (node) => node.nodeName,
  childrenOf: (node) => ('childNodes' in node ? node.childNodes : []),
  parentOf: (node) => ('parentNode' in node ? (node.parentNode as Node | null) : null),
  attributeNames: (node) => attributesOf(node).map(({ name }) => name),
  attribute: (node, name) => attributesOf(node).find((attribute) => attribute.name === name)?.value,
  print: (node) => (isFragment(node) ? serialize(node) : serializeOuter(node)),
  startOf: (node) => node.sourceCodeLocation?.startOffset,
};

/** The HTML of a node's children. */
export { serialize };

export function createAstHTML5(sources: Sources): AstTool<Node> {
  return createAstTool(sources, html, () => parser);
}
