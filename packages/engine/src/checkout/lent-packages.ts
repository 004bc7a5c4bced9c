import { existsSync, lstatSync, mkdirSync, mkdtempSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { foldersUp, isFile, pathFrom, readText } from '../files';
import { link } from './node-modules';
import type { LentPackage } from './tree';

/** The commands of an installed package, with their scripts. */
export function programsOf(name: string, folder: string): Map<string, string> {
  const { bin = {} } = (parse(readText(join(folder, 'package.json')) ?? '') ?? {}) as {
    bin?: string | Record<string, string>;
  };
  const scripts = Object.entries(typeof bin === 'string' ? { [name]: bin } : (bin ?? {}));
  return new Map(scripts.map(([command, script]) => [basename(command), join(folder, script)]));
}

/** Whether a path would come to lie in a folder, whatever links are on its way. */
function leadsInto(folder: string, file: string): boolean {
  const existing = foldersUp(dirname(file)).find((it) => existsSync(it)) as string;
  return foldersUp(realpathSync.native(existing)).includes(folder);
}

/**
 * Puts some of today's packages in place of those that a prepared tree has installed, and returns how to undo that.
 * `aside` is a folder for what they replace.
 */
export function lendPackages(
  loans: LentPackage[],
  { root, tree, aside }: Record<'root' | 'tree' | 'aside', string>,
): () => void {
  const undos: (() => void)[] = [];
  const put = (target: string, file: string): void => {
    // `prepare` may have made node_modules a link to a folder of the user's.
    if (!leadsInto(tree, file)) return;
    mkdirSync(dirname(file), { recursive: true });
    if (lstatSync(file, { throwIfNoEntry: false })) {
      const kept = join(mkdtempSync(join(aside, 'own-')), 'it');
      renameSync(file, kept);
      undos.push(() => renameSync(kept, file));
    }
    link(target, file);
    undos.push(() => unlinkSync(file));
  };
  for (const { home, name, todays, replaces } of loans) {
    const modules = join(tree, home, 'node_modules');
    if (!existsSync(todays) || !existsSync(dirname(modules))) continue;
    const source = pathFrom(root, realpathSync.native(todays));
    // A package of the workspace is the tree's own copy, which has today's settings.
    const isOwn = !/^\.\.($|\/)|^\w:|(^|\/)node_modules\//.test(source);
    if ((isOwn || !replaces) && existsSync(join(modules, name))) continue;
    const target = isOwn ? join(tree, source) : todays;
    put(target, join(modules, name));
    for (const [command, script] of programsOf(name, target)) {
      if (isFile(script)) put(script, join(modules, '.bin', command));
      const batchFile = join(root, home, 'node_modules', '.bin', `${command}.cmd`);
      if (isFile(batchFile)) put(batchFile, join(modules, '.bin', `${command}.cmd`));
    }
  }
  return () => undos.reverse().forEach((undo) => undo());
}
