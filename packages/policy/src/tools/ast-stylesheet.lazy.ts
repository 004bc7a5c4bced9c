import { DebtError, extensionOf, messageOf } from '@nx-debt/core';
import { type Node, parse } from 'gonzales-pe';
import { DEFAULT_INCLUDE } from '../policy';
import { type AstTool, type ParsedFile, createAstTool } from './ast-tool';
import { type Language, ParseError, type Parser } from './language';
import { type Globs, listFiles } from './list-files';
import type { Sources } from './sources';

const SYNTAXES = ['css', 'less', 'sass', 'scss'];
const LEAF_ATTRIBUTES = ['content', 'name'];

interface Options {
  root?: string;
  syntax?: string;
  includeFiles?: Globs;
  classRegexp?: Globs;
  excludedFiles?: Globs;
}

export interface StylesheetTool extends AstTool<Node> {
  findAstList(options: Options | string, globs?: Globs, excludedFiles?: Globs): ParsedFile<Node>[];
}

const isLeaf = (node: Node): boolean => !Array.isArray(node.content);

const stylesheet: Language<Node> = {
  typeOf: (node) => node.type,
  childrenOf: (node) => (Array.isArray(node.content) ? node.content : []),
  attributeNames: (node) => (isLeaf(node) ? LEAF_ATTRIBUTES : []),
  attribute: (node, name) => (isLeaf(node) && LEAF_ATTRIBUTES.includes(name) ? node.content : undefined),
  print: (node) => node.toString(),
  startOf: ({ start }) => start && { line: start.line, column: start.column },
};

/** Without a syntax, the file's extension decides. */
function parserFor(file: string, given?: string): Parser<Node> {
  const syntax = given ?? SYNTAXES.find((name) => `.${name}` === extensionOf(file).toLowerCase()) ?? 'css';
  return {
    name: syntax.toUpperCase(),
    parse(text) {
      try {
        return parse(text, { syntax });
      } catch (error) {
        const { line } = error as { line?: number };
        throw new ParseError(
          line ? 'the block that starts here is invalid' : messageOf(error),
          line ? { line } : undefined,
        );
      }
    },
  };
}

export function createAstStylesheet(sources: Sources): StylesheetTool {
  const tool = createAstTool(sources, stylesheet, parserFor);
  return {
    ...tool,
    findAstList(options, globs, excludedFiles) {
      if (typeof options === 'string') return tool.findAstList(options, globs, excludedFiles);
      const syntax = options.syntax == null ? undefined : String(options.syntax).toLowerCase();
      if (syntax !== undefined && !SYNTAXES.includes(syntax))
        throw new DebtError(`unknown syntax "${options.syntax}". Use one of ${SYNTAXES.join(', ')}.`);
      // Every rule gets the default of includeFiles, which is no choice of stylesheets.
      const chosen = options.includeFiles === DEFAULT_INCLUDE ? undefined : options.includeFiles;
      const included = chosen ?? options.classRegexp ?? `**/*.${syntax ?? `{${SYNTAXES.join()}}`}`;
      return listFiles(options.root ?? '.', included, options.excludedFiles).map((file) => ({
        file,
        ast: sources.tree(file, parserFor(file, syntax)),
      }));
    },
  };
}
