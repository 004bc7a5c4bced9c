import { type AstTool, createAstTool } from './ast-tool';
import { type EsNode, isEsNode } from './estree';
import type { Language, Parser } from './language';
import { parseJs } from './parse-js';
import { print } from './print-js';
import type { Sources } from './sources';

const parser: Parser<EsNode> = { name: 'JavaScript', parse: parseJs };

/** A rule may link nodes to their parents, and those links are not children. */
const childFields = (node: EsNode): string[] => Object.keys(node).filter((field) => field !== 'parent');

const hasAttribute = (node: EsNode, name: string): boolean =>
  Object.hasOwn(node, name) && typeof node[name] !== 'object';

const javascript: Language<EsNode> = {
  typeOf: (node) => node.type,
  childrenOf: (node, field) =>
    (field === '*' ? childFields(node) : [field]).flatMap((name) => node[name]).filter(isEsNode),
  attributeNames: (node) => Object.keys(node).filter((name) => hasAttribute(node, name)),
  attribute: (node, name) => (hasAttribute(node, name) ? node[name] : undefined),
  print,
  startOf: (node) => (typeof node.start === 'number' ? node.start : undefined),
};

export function createAstJS(sources: Sources): AstTool<EsNode> {
  return createAstTool(sources, javascript, () => parser);
}
