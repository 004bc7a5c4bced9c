import { familyOf, folderOf, isInside } from '@nx-debt/core';
import type { Cache } from '../../cache';
import type { FileStore } from '../../git/read-entries';
import type { Tree } from '../../checkout/tree';
import { aliasesOf, pathAt } from './aliases';
import { isTsconfig } from './mentions';
import { readMentions } from './read-mentions';

const withoutExtension = (path: string): string => path.replace(/(\.d)?\.\w+$/, '');

/** For each import of a tree's scripts, by its file and specifier: whether it leads to one of the tree's files. */
async function importsOf(place: FileStore & { cache: Cache }, tree: Tree): Promise<Map<string, boolean>> {
  const paths = [...(await tree.allFiles()).keys()];
  // An import may leave out the extension, give another one, or name the folder.
  const spellings = new Set(paths.flatMap((path) => [path, withoutExtension(path), folderOf(path)]));
  const exists = (path: string): boolean => spellings.has(path) || spellings.has(withoutExtension(path));
  const mentions = [...(await readMentions(place, tree))];
  const tsconfigs = mentions.filter(([path]) => isTsconfig(path));

  const imports = new Map<string, boolean>();
  for (const [path, { specifiers = [] }] of mentions.filter(([it]) => familyOf(it) === 'script')) {
    const above = tsconfigs.filter(([it]) => isInside(folderOf(it), path));
    const aliases = aliasesOf(above, folderOf(above.at(-1)?.[0] ?? ''));
    for (const specifier of specifiers) {
      const targets = specifier.startsWith('.') ? [pathAt(folderOf(path), specifier)] : aliases(specifier);
      imports.set(`${path}\0${specifier}`, targets.some(exists));
    }
  }
  return imports;
}

/** Whether the head has an import that no longer leads to a file, or a new one by a path that does not. */
export async function breaksImports(
  place: FileStore & { cache: Cache },
  base: Tree,
  head: Tree,
): Promise<boolean> {
  const before = await importsOf(place, base);
  const after = await importsOf(place, head);
  // A new name that leads to no file is most likely a package's.
  return [...after].some(([key, isFound]) => !isFound && (before.get(key) ?? key.includes('\0.')));
}
