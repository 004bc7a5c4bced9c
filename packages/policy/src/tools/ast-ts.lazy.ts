import { createRequire } from 'node:module';
import type { Diagnostic, Identifier, Node, ScriptTarget, SourceFile } from 'typescript';
import { type AstTool, createAstTool } from './ast-tool';
import { type Language, ParseError, type Parser } from './language';
import type { Sources } from './sources';

type Compiler = typeof import('./bundled-typescript.lazy') & {
  version?: string;
  ScriptTarget?: typeof ScriptTarget;
};

const LATEST_TARGET = 99;
const UNSPECIFIED_HINT = 4;

const NODE_ATTRIBUTES = new Map<string, (node: Node) => unknown>([
  ['width', (node) => node.getWidth()],
  ['fullWidth', (node) => node.getFullWidth()],
  ['leadingTriviaWidth', (node) => node.getLeadingTriviaWidth()],
]);

const IDENTIFIER_ATTRIBUTES = new Map<string, (node: Node) => unknown>([
  ...NODE_ATTRIBUTES,
  ['text', (node) => (node as Identifier).text],
  ['name', (node) => (node as Identifier).text],
  ['escapedText', (node) => (node as Identifier).escapedText],
  ['fullText', (node) => node.getFullText()],
]);

/** A rule may require TypeScript too, and the numbers of SyntaxKind differ by version, so its copy comes first. */
function compilerFor(ruleModule: string): Compiler {
  try {
    const installed = createRequire(ruleModule)('typescript') as Partial<Compiler>;
    if (typeof installed.createSourceFile === 'function') return installed as Compiler;
  } catch {
    // There is none, or one without a JavaScript API.
  }
  return require('./bundled-typescript.lazy') as Compiler;
}

function parserOf(compiler: Compiler): Parser<Node> {
  return {
    name: ['TypeScript', compiler.version].join(' ').trim(),
    parse(text, file) {
      const tree = compiler.createSourceFile(
        file,
        text,
        compiler.ScriptTarget?.Latest ?? LATEST_TARGET,
        true,
      );
      const [error] = (tree as SourceFile & { parseDiagnostics: Diagnostic[] }).parseDiagnostics;
      if (!error) return tree;
      const { messageText: message, start } = error;
      throw new ParseError(typeof message === 'string' ? message : message.messageText, start);
    },
  };
}

function printerOf({ SyntaxKind, createPrinter, createSourceFile }: Compiler): (node: Node) => string {
  const printer = createPrinter();
  return (node: Node): string => {
    // The printer knows neither of these, though `getChildren()` gives them.
    if (node.kind === SyntaxKind.SyntaxList || node.kind === SyntaxKind.EndOfFileToken) return node.getText();
    // A node that a rule built is in no file.
    const file =
      (node.getSourceFile() as SourceFile | undefined) ?? createSourceFile('built.ts', '', LATEST_TARGET);
    return printer.printNode(UNSPECIFIED_HINT, node, file);
  };
}

function languageOf(compiler: Compiler): Language<Node> {
  const { SyntaxKind } = compiler;
  // SyntaxKind[kind] gives the last name of a number, often a marker such as FirstStatement. The first is the real one.
  const kinds = new Map<string, unknown>(Object.entries(SyntaxKind));
  const names = new Map([...kinds].reverse().map(([name, kind]) => [kind, name]));
  const attributesOf = (node: Node): typeof NODE_ATTRIBUTES =>
    /^(Private)?Identifier$/.test(names.get(node.kind) ?? '') ? IDENTIFIER_ATTRIBUTES : NODE_ATTRIBUTES;
  return {
    typeOf: (node) => names.get(node.kind) as string,
    mainTypeName: (name) => names.get(kinds.get(name)) ?? name,
    childrenOf: (node) => [...node.getChildren()],
    parentOf: (node) => node.parent,
    attributeNames: (node) => [...attributesOf(node).keys()],
    attribute: (node, name) => attributesOf(node).get(name)?.(node),
    print: printerOf(compiler),
    sourceOf: (node) => node.getText(),
    startOf: (node) => node.getStart(),
  };
}

export function createAstTS(sources: Sources, ruleModule: string): AstTool<Node> {
  const compiler = compilerFor(ruleModule);
  const parser = parserOf(compiler);
  return createAstTool(sources, languageOf(compiler), () => parser);
}
