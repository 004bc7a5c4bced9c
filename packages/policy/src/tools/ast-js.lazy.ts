import { parseSync } from 'oxc-parser';
import { type AstTool, createAstTool } from './ast-tool';
import { type EsNode, isEsNode } from './estree';
import { type Language, ParseError, type Parser } from './language';
import { printJs } from './print-js';
import type { Sources } from './sources';

const parser: Parser<EsNode> = {
  name: 'JavaScript',
  parse(text, file) {
    const result = parseSync(file, text, { lang: 'jsx', sourceType: 'module', preserveParens: false });
    const [error] = result.errors;
    if (error) throw new ParseError(error.message, error.labels[0]?.start);
    return result.program as unknown as EsNode;
  },
};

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
  print: printJs,
  startOf: (node) => (typeof node.start === 'number' ? node.start : undefined),
};

export function createAstJS(sources: Sources): AstTool<EsNode> {
  return createAstTool(sources, javascript, () => parser);
}
