import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathFrom } from '@nx-debt/engine';
import type { NxJsonConfiguration, Tree } from '@nx/devkit';
import { type JSONPath, applyEdits, modify, parse } from 'jsonc-parser';

const textOf = (tree: Tree, path: string): string => tree.read(path, 'utf8')?.replace(/^\ufeff/, '') ?? '';

const settingsIn = (tree: Tree, path: string): NxJsonConfiguration =>
  (parse(textOf(tree, path)) as NxJsonConfiguration | undefined) ?? {};

/** As Nx reads it: each key of nx.json replaces that of the file or package that it extends. */
export function readNxJson(tree: Tree): NxJsonConfiguration {
  const own = settingsIn(tree, 'nx.json');
  if (!own.extends) return own;
  const paths = [join(tree.root, '.nx/installation'), tree.root];
  const extended = createRequire(__filename).resolve(own.extends, { paths });
  return { ...settingsIn(tree, pathFrom(tree.root, extended)), ...own };
}

/** Edits the text, so that comments and layout stay. */
function edit(tree: Tree, path: JSONPath, value: unknown): void {
  const text = textOf(tree, 'nx.json');
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent !== '\t', tabSize: indent.length };
  tree.write('nx.json', applyEdits(text, modify(text, path, value, { formattingOptions })));
}

/** An inherited key is copied into nx.json first, since a key there hides all of the inherited one. */
export function setInNxJson(
  tree: Tree,
  path: [keyof NxJsonConfiguration, ...JSONPath],
  value: unknown,
): void {
  const [key] = path;
  const inherited = key in settingsIn(tree, 'nx.json') ? undefined : readNxJson(tree)[key];
  if (inherited !== undefined) edit(tree, [key], inherited);
  edit(tree, path, value);
}
