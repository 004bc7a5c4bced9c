// A rule that reads types sees of another file only the names that reach it. So each declaration is a node here, and
// a file's hash holds its own text and the declarations that it uses, at any depth and through barrels.
import { folderOf, groupBy, hashText } from '@nx-debt/core';
import { remembered } from '../../remembered';
import { type GraphNode, graphHasher } from './hash-graph';
import type { ImportGraph } from './import-graph';
import { NAMES, type Use } from './outline';

export interface TypeHashes {
  /** Of a file's text, and all that its types are made from. */
  ofFile(path: string): string;
  /** Of what some files declare for all others, and of the packages that they bring in, which may do so too. */
  ofGlobals(files: Set<string>): string;
}

const EVERY_EXPORT = '*';

const nodeAt = (path: string, name: string): string => `${path}\0${name}`;

/** `anything` stands for all that an unresolved import may lead to. */
export function typeHashes(graph: ImportGraph, anything: string): TypeHashes {
  const declaredIn = remembered(
    (path: string) =>
      new Map(graph.moduleAt(path).outline.names?.declared.map(([name, ...rest]) => [name, rest])),
  );
  const linkText = (path: string, module: number): string => {
    const { installed, via, isUnresolved } = graph.moduleAt(path).links[module] ?? {};
    return isUnresolved ? anything : `${installed} ${via}`;
  };

  /** The exports that a file passes on by `export *`, and the files of which any name may be one. */
  const passedOnBy = remembered((start: string) => {
    const files = new Set([start]);
    let text = '';
    for (const path of files) {
      const { outline, links } = graph.moduleAt(path);
      for (const [module, statement] of outline.names?.stars ?? []) {
        const link = links[module];
        if (statement || link?.files.length === 0 || link?.installed || link?.isUnresolved)
          text += statement + linkText(path, module);
        for (const it of link?.files ?? []) files.add(it);
      }
    }
    const exports = [...files].flatMap((path) =>
      [...declaredIn(path).keys()]
        .filter((name) => name.startsWith(NAMES.exported('')))
        .map((name) => ({ name, node: nodeAt(path, name) })),
    );
    const unread = [...files]
      .filter((path) => !graph.moduleAt(path).outline.names)
      .map((path) => nodeAt(path, NAMES.whole));
    return { text, exports, byName: groupBy(exports, ({ name }) => name), unread };
  });

  function withUses(path: string, text: string, uses: Use[]): GraphNode {
    const node: GraphNode = { text, next: [] };
    for (const use of uses) {
      if (typeof use === 'string') node.next.push(nodeAt(path, use));
      else {
        const [module, name] = use;
        node.text += linkText(path, module);
        for (const file of graph.moduleAt(path).links[module]?.files ?? [])
          node.next.push(nodeAt(file, name === EVERY_EXPORT ? name : NAMES.exported(name)));
      }
    }
    return node;
  }

  const hashOf = graphHasher((node) => {
    const [path = '', name = ''] = node.split('\0');
    const { id, outline } = graph.moduleAt(path);
    const { names, imports } = outline;
    if (name === NAMES.whole) {
      const all = imports.map((_, module): Use => [module, EVERY_EXPORT]);
      return withUses(path, id, names ? [...names.taken, NAMES.common, NAMES.global] : all);
    }
    if (!names) return { text: '', next: [nodeAt(path, NAMES.whole)] };
    const [hash, ...uses] = declaredIn(path).get(name) ?? [];
    if (name === NAMES.common)
      return withUses(path, `${hash} ${String(graph.packageAt(folderOf(path))?.type)}`, uses);
    if (hash !== undefined) return withUses(path, hash, [...uses, NAMES.common]);
    const { text, exports, byName, unread } = passedOnBy(path);
    const found = name === EVERY_EXPORT ? exports : (byName.get(name) ?? []);
    return name === NAMES.global
      ? { text: '', next: [] }
      : { text, next: [...found.map((it) => it.node), ...unread] };
  });

  return {
    ofFile: (path) => hashOf(nodeAt(path, NAMES.whole)),
    ofGlobals(files) {
      const texts = new Set<string | undefined>();
      for (const path of files) {
        const { outline, links } = graph.moduleAt(path);
        if (outline.isGlobal) texts.add(hashOf(nodeAt(path, NAMES.global)));
        for (const { installed } of links) texts.add(installed);
      }
      return hashText([...texts].sort().join('\0'));
    },
  };
}
