import { copyFileSync, existsSync, lstatSync, mkdirSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { sum } from '@nx-debt/core';
import { codeOf } from '../system-error';
import type { Modules } from './package-links';
import { namesIn } from './shared-inputs';
import { walk } from './unlisted-files';

/** Where pnpm, Yarn, Bun and Deno keep the packages themselves. */
const STORES = /^\.(pnpm|store|bun|deno)$/;
const CACHES = /^\.(cache|tmp|vite(st|-temp)?|ignored)$/;
/** A larger dot-folder is linked. */
const MAX_COPIED = { files: 2000, bytes: 100 * 2 ** 20 };

export function link(target: string, file: string): void {
  // Windows lets anyone link a folder, but not a file.
  if (process.platform === 'win32' && statSync(target, { throwIfNoEntry: false })?.isFile())
    copyFileSync(target, file);
  else symlinkSync(target, file, 'junction');
}

/** Copies `.bin`, or what a tool has generated, such as `.prisma`. A command then starts the tree's own package. */
function copyDotted(from: string, to: string, name: string, ownPlace: (file: string) => string): void {
  const found = STORES.test(name) ? undefined : [...walk(from, name)];
  if (!found || found.length > MAX_COPIED.files || sum(found, ([, { size }]) => size) > MAX_COPIED.bytes) {
    if (!existsSync(join(to, name))) link(join(from, name), join(to, name));
    return;
  }
  for (const [path, stats] of found) {
    const file = join(to, path);
    if (lstatSync(file, { throwIfNoEntry: false })) continue;
    mkdirSync(dirname(file), { recursive: true });
    if (!stats.isSymbolicLink()) copyFileSync(join(from, path), file);
    else {
      const target = resolve(from, dirname(path), readlinkSync(join(from, path)));
      const inModules = relative(from, target);
      link(inModules.startsWith('..') ? ownPlace(target) : resolve(to, inModules), file);
    }
  }
}

/**
 * Gives a folder of a temporary tree its node_modules, and says whether it did. That is a real folder with a link for each
 * package, so what a tool writes beside the packages stays in the tree.
 */
export function writeModules(
  folder: string,
  { todays, packages }: Modules,
  ownPlace = (file: string): string => file,
): boolean {
  const existing = todays.filter((it) => existsSync(it));
  if (packages.size === 0 && existing.length === 0) return false;
  const modules = join(folder, 'node_modules');
  try {
    mkdirSync(modules);
  } catch (error) {
    // The revision lacks the folder, or has a link of its own there.
    if (['EEXIST', 'ENOTDIR', 'ENOENT'].includes(codeOf(error) ?? '')) return false;
    throw error;
  }
  for (const scope of new Set([...packages.keys()].map(dirname)))
    mkdirSync(join(modules, scope), { recursive: true });
  for (const [name, target] of packages) link(target, join(modules, name));
  for (const from of existing)
    for (const name of namesIn(from))
      if (name.startsWith('.') && !CACHES.test(name)) copyDotted(from, modules, name, ownPlace);
  return true;
}
