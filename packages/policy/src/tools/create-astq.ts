// The build for Node requires its dependencies in a way that no bundler sees. This one holds them.
import ASTQ from 'astq/lib/astq.browser.js';
import type { Language } from './language';

/** An astq instance for the trees of one language. */
export function createAstq<Node extends object>(language: Language<Node>): ASTQ {
  const parents = new WeakMap<Node, Node>();
  const astq = new ASTQ().adapter({
    taste: (node: unknown) => typeof node === 'object' && node !== null,
    // astq asks for the type of the right sibling of a last child too.
    getNodeType: (node: Node | undefined) => node && language.typeOf(node),
    getParentNode: (node: Node) => (language.parentOf ? language.parentOf(node) : parents.get(node)) ?? null,
    getChildNodes(node: Node, field: string) {
      const children = language.childrenOf(node, field);
      if (!language.parentOf) for (const child of children) parents.set(child, node);
      return children;
    },
    getNodeAttrNames: language.attributeNames,
    getNodeAttrValue: language.attribute,
  });

  const { mainTypeName } = language;
  if (!mainTypeName) return astq;
  const compile = astq.compile.bind(astq);
  astq.compile = (query, trace) => {
    const compiled = compile(query, trace);
    compiled.ast.walk((step) => {
      if (step.type() === 'Match') step.set('id', mainTypeName(step.get('id')));
    });
    return compiled;
  };
  return astq;
}
