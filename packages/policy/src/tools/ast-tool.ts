import ASTQ from 'astq/lib/astq.browser.js';
import type { Finding } from '../policy';
import type { Language, Parser } from './language';
import { type Globs, listFiles } from './list-files';
import type { Sources } from './sources';

export interface ParsedFile<Node> {
  file: string;
  ast: Node;
}

// The build for Node requires its dependencies in a way that no bundler sees. This one holds them.
/** An astq instance for the trees of one language. */
function createAstq<Node extends object>(language: Language<Node>): ASTQ {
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

export interface AstTool<Node> {
  astq: ReturnType<typeof createAstq>;
  astToString(node: Node): string;
  findViolations(ast: Node, file: string, query: string): Finding[];
  findAstList(root: string, globs: Globs, excludedFiles?: Globs): ParsedFile<Node>[];
  findAndLoopAstList(
    root: string,
    globs: Globs,
    excludedFiles: Globs,
    visit: (ast: Node, file: string) => void,
  ): void;
}

/** What the four AST tools have in common. No method needs `this`, so rules may destructure them. */
export function createAstTool<Node extends object>(
  sources: Sources,
  language: Language<Node>,
  parserFor: (file: string) => Parser<Node>,
): AstTool<Node> {
  const astq = createAstq(language);
  const treeOf = (file: string): Node => sources.tree(file, parserFor(file));
  return {
    astq,
    astToString: (node) => language.print(node),
    findViolations: (ast, file, query) =>
      astq.query(ast, query).map((node) => ({
        file,
        text: language.sourceOf?.(node) ?? language.print(node),
        ...sources.position(file, language.startOf(node)),
      })),
    findAstList: (root, globs, excludedFiles) =>
      listFiles(root, globs, excludedFiles).map((file) => ({ file, ast: treeOf(file) })),
    findAndLoopAstList(root, globs, excludedFiles, visit) {
      for (const file of listFiles(root, globs, excludedFiles)) visit(treeOf(file), file);
    },
  };
}
