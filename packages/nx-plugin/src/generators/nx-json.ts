import type { NxJsonConfiguration, Tree } from '@nx/devkit';
import { type JSONPath, applyEdits, modify, parse } from 'jsonc-parser';

const nxJsonText = (tree: Tree): string => tree.read('nx.json', 'utf8')?.replace(/^\ufeff/, '') ?? '';

export const readNxJson = (tree: Tree): NxJsonConfiguration =>
  (parse(nxJsonText(tree)) as NxJsonConfiguration | undefined) ?? {};

/** Edits the text, so that comments and layout stay. */
export function setInNxJson(tree: Tree, path: JSONPath, value: unknown): void {
  const text = nxJsonText(tree);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent !== '\t', tabSize: indent.length };
  tree.write('nx.json', applyEdits(text, modify(text, path, value, { formattingOptions })));
}
