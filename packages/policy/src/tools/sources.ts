import { resolve } from 'node:path';
import { DebtError, indexLines, messageOf } from '@nx-debt/core';
import { readText } from '../read-text';
import { ParseError, type Parser, type Position } from './language';

interface Source {
  text: string | null;
  lines: ReturnType<typeof indexLines>;
  /** By the parser's name. No rule ever gets these. */
  trees: Map<string, unknown>;
}

/** The files of one run. Each is read once, and parsed once by each parser. */
export interface Sources {
  /** null if the file is binary. */
  text(file: string): string | null;
  /** The caller's own copy of the tree, to change as it likes. */
  tree<Node>(file: string, parser: Parser<Node>): Node;
  /** An offset or a position as a position; undefined if no tool has read that file. */
  position(file: string, at: number | Position | undefined): Position | undefined;
}

// Both forms allocate exactly the size that is needed, which counts with a million nodes.
const shallowCopy = (value: object): object =>
  Array.isArray(value) ? value.slice() : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));

/** A deep copy that keeps prototypes and cycles, which structuredClone does not. It needs no stack. */
function copyTree<T>(tree: T): T {
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Map) return new Map(value);
    if (value instanceof Set) return new Set(value);
    if (value instanceof RegExp) return new RegExp(value);
    let copy = copies.get(value);
    if (!copy) copies.set(value, (copy = shallowCopy(value)));
    return copy;
  };
  const root = copyOf(tree) as T;
  // A Map's iterator also visits the entries that are added on the way.
  for (const [original, copy] of copies as Map<Record<string, unknown>, Record<string, unknown>>)
    for (const key of Object.keys(original)) copy[key] = copyOf(original[key]);
  return root;
}

export function createSources(onFile?: (file: string, action: 'read' | 'parse') => void): Sources {
  const known = new Map<string, Source>();

  function read(file: string): Source {
    let source = known.get(resolve(file));
    if (!source) {
      onFile?.(file, 'read');
      const text = readText(file);
      known.set(resolve(file), (source = { text, lines: indexLines(text ?? ''), trees: new Map() }));
    }
    return source;
  }

  const position: Sources['position'] = (file, at) => {
    const source = known.get(resolve(file));
    return source && (typeof at === 'number' ? source.lines.position(at) : at);
  };

  function parse<Node>(file: string, text: string | null, parser: Parser<Node>): Node {
    onFile?.(file, 'parse');
    try {
      if (text === null) throw new Error('it is a binary file');
      return parser.parse(text, file);
    } catch (error) {
      const at = position(file, error instanceof ParseError ? error.at : undefined);
      const place = [file, at?.line, at?.column].filter(Boolean).join(':');
      const reason = messageOf(error).replace(/\.$/, '');
      throw new DebtError(
        `${place} does not parse as ${parser.name}: ${reason}. Mend it, or add it to excludedFiles.`,
      );
    }
  }

  return {
    text: (file) => read(file).text,
    tree<Node>(file: string, parser: Parser<Node>): Node {
      const { text, trees } = read(file);
      if (!trees.has(parser.name)) trees.set(parser.name, parse(file, text, parser));
      return copyTree(trees.get(parser.name) as Node);
    },
    position,
  };
}
