import type { Finding } from '../policy';
import { createAstq } from './create-astq';
import type { Language, Parser } from './language';
import { type Globs, listFiles } from './list-files';
import type { Sources } from './sources';

export interface ParsedFile<Node> {
  file: string;
  ast: Node;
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
