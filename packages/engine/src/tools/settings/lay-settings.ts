import { join, resolve } from 'node:path';
import { folderOf, inFolder, isInside, nameOf } from '@nx-debt/core';
import { findNodeAtLocation, parse, parseTree } from 'jsonc-parser';
import { leadsOut, readText } from '../../files';
import { readTexts } from '../../git/read-entries';
import { type Entry, type Source, differingPaths, foldersOf, pathsWhere } from '../../git/source';
import { movedFolders } from '../../checkout/moved-folders';
import type { Overrides } from '../../checkout/tree';
import type { JobContext } from '../job';
import { type Settings, isAbove } from './settings';

/** Gives one key of a JSON text another value, or none, and keeps each line where it is. */
function withValue(text: string, key: string, value: unknown): string {
  const root = parseTree(text);
  if (root?.type !== 'object') return text;
  const old = findNodeAtLocation(root, [key]);
  if (JSON.stringify(old && parse(text.slice(old.offset, old.offset + old.length))) === JSON.stringify(value))
    return text;
  // A tool passes over a key that it does not know.
  const name = old?.parent?.children?.[0];
  const renamed = name ? `${text.slice(0, name.offset + 1)}_${text.slice(name.offset + 2)}` : text;
  if (value === undefined) return renamed;
  const property = `"${key}":${JSON.stringify(value)}${root.children?.length ? ',' : ''}`;
  return renamed.slice(0, root.offset + 1) + property + renamed.slice(root.offset + 1);
}

async function withKeys(context: JobContext, source: Source, keys: string[]): Promise<Entry[]> {
  const { entries } = context.settingsFrom.source;
  const pairs = differingPaths(source.entries, entries).flatMap((path) => {
    const [own, given] = [source.entries.get(path), entries.get(path)];
    return own && given && nameOf(path) === 'package.json' ? { own, given } : [];
  });
  const texts = await readTexts(
    context,
    pairs.flatMap(({ own, given }) => [own, given]),
  );
  return pairs.flatMap(({ own, given }) => {
    const text = texts.get(own) ?? '';
    const values = parse(texts.get(given) ?? '') as Record<string, unknown> | undefined;
    const changed = keys.reduce((result, key) => withValue(result, key, values?.[key]), text);
    return changed === text ? [] : { path: own.path, bytes: Buffer.from(changed) };
  });
}

/** A config as it reads once its folder has moved: it may name that folder, and climb from there to the root. */
function movedConfig({ root, settingsFrom, settingsOthers }: JobContext, from: string, to: string): Entry {
  const target = settingsOthers.links.get(from);
  if (target !== undefined)
    return { path: to, isLink: true, bytes: Buffer.from(resolve(root, folderOf(from), target)) };
  const climb = (path: string): string => '../'.repeat(path.split('/').length - 1);
  const text = (readText(join(settingsFrom.folder, from)) ?? '')
    .replace(/(\.\.\/)+/g, (steps) => (steps === climb(from) ? climb(to) : steps))
    .replaceAll(`${folderOf(from)}/`, `${folderOf(to)}/`);
  return { path: to, bytes: Buffer.from(text) };
}

/** What becomes of the configs that a revision has and the settings lack. */
function otherConfigs(
  context: JobContext,
  source: Source,
  isConfig: (path: string) => boolean,
  links: string[] = [],
): Overrides {
  const { source: given, isBase } = context.settingsFrom;
  const overrides: Overrides = new Map();
  const others = [...differingPaths(source.entries, given.entries), ...links].filter(
    (path) => !given.entries.has(path) && isConfig(path),
  );
  if (others.length === 0) return overrides;
  const folders = foldersOf(given);
  const paths = new Set([...given.entries.keys(), ...context.settingsOthers.links.keys()]);
  const configured = [...paths].filter(isConfig).map(folderOf);
  const formerOf = movedFolders(given, source);
  for (const path of others) {
    const folder = folderOf(path);
    const former = isBase ? formerOf(folder) : undefined;
    if (former && paths.has(inFolder(former, nameOf(path))))
      overrides.set(path, movedConfig(context, inFolder(former, nameOf(path)), path));
    // A folder that has since been moved or removed keeps its config. So does a new one with none above it to loosen.
    else if (folders.has(folder) || (isBase && configured.some((it) => isInside(it, path))))
      overrides.set(path, undefined);
  }
  return overrides;
}

/** A setting that is no regular file of the workspace, as the settings' folder has it. */
function otherSetting({ root, settingsFrom, settingsOthers }: JobContext, path: string): Entry {
  const onDisk = settingsFrom.folder === root;
  const target = settingsOthers.links.get(path);
  if (target !== undefined) return { path, onDisk, isLink: true, bytes: Buffer.from(target) };
  return (!onDisk && settingsOthers.files.get(path)) || { path, onDisk: true };
}

/** Tools obey these, or their configs tell them to. */
export const isGitIgnore = (path: string): boolean => nameOf(path) === '.gitignore';

/** Lays a tool's settings over a revision, so that the same checks are on in each. */
export async function laySettings(
  context: JobContext,
  source: Source,
  settings: Settings,
): Promise<Overrides> {
  const { entries } = context.settingsFrom.source;
  const links = [...(await context.othersOf(source)).links.keys()].filter((path) => !leadsOut(path));
  const overrides: Overrides = new Map([
    ...otherConfigs(context, source, settings.isConfig, links),
    ...otherConfigs(context, source, isGitIgnore),
  ]);
  const hasFolder = (folder: string): boolean => folder === '' || foldersOf(source).has(folder);
  for (const path of pathsWhere(entries, isGitIgnore))
    if (hasFolder(folderOf(path))) overrides.set(path, entries.get(path));
  for (const path of [
    ...settings.files,
    ...(settings.needed ?? []).filter((it) => !source.entries.has(it)),
  ]) {
    overrides.set(path, entries.get(path));
    // A shared config in a new package is found through that package's manifest.
    for (let folder = folderOf(path); !hasFolder(folder); folder = folderOf(folder)) {
      const manifest = entries.get(inFolder(folder, 'package.json'));
      if (manifest && !settings.isConfig(path)) overrides.set(manifest.path, manifest);
    }
  }
  for (const path of (await context.othersOf(context.workTree)).files.keys())
    if (isAbove(context, path) && settings.isConfig(path)) overrides.set(path, undefined);
  for (const path of settings.outside) overrides.set(path, otherSetting(context, path));
  if (settings.manifestKeys)
    for (const entry of await withKeys(context, source, settings.manifestKeys))
      overrides.set(entry.path, entry);
  return overrides;
}
