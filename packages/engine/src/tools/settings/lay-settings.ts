import { join, posix, resolve } from 'node:path';
import { TOOLS, type Tool, folderOf, inFolder, isInside, nameOf } from '@nx-debt/core';
import { leadsOut, readText } from '../../files';
import { readTexts } from '../../git/read-entries';
import { type Entry, type Source, differingPaths, foldersOf, pathsWhere } from '../../git/source';
import { movedFolders } from '../../checkout/moved-folders';
import type { Overrides } from '../../checkout/tree';
import type { JobContext } from '../job';
import { type MixedFile, isPythonManifest } from './mixed-files';
import { type Settings, isAbove, isEditorConfig } from './settings';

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

/** A command may obey the configs of several tools, and one tool's does not loosen another's. */
function mayReplace(...paths: [string, string]): boolean {
  const [a, b] = paths.map(
    (path) =>
      isPythonManifest(path) || Object.values<Tool>(TOOLS).find(({ settings }) => settings.test(path)),
  );
  return isEditorConfig(paths[0]) === isEditorConfig(paths[1]) && (!a || !b || a === b);
}

/**
 * Returns what is to become of a config that a revision has and the settings lack: the config that it was before its
 * folder moved, or undefined to take it out. `holders` are the paths at which the settings have one.
 */
function strayConfigs(
  context: JobContext,
  source: Source,
  holders: readonly string[],
): (path: string) => Entry | undefined | 'stays' {
  const { source: given, isBase } = context.settingsFrom;
  let formerOf: ReturnType<typeof movedFolders> | undefined;
  return (path) => {
    const folder = folderOf(path);
    const former = isBase ? (formerOf ??= movedFolders(given, source))(folder) : undefined;
    const from = former && inFolder(former, nameOf(path));
    if (from && (given.entries.has(from) || context.settingsOthers.links.has(from)))
      return movedConfig(context, from, path);
    // A folder that has since been moved or removed keeps its config. So does a new one with none above it to loosen.
    const mayLoosen =
      foldersOf(given).has(folder) ||
      (isBase && holders.some((it) => isInside(folderOf(it), path) && mayReplace(path, it)));
    return mayLoosen ? undefined : 'stays';
  };
}

/** What becomes of those of some configs that the settings lack. */
function withoutStrays(
  context: JobContext,
  source: Source,
  paths: string[],
  holders: readonly string[],
): Overrides {
  const fateOf = strayConfigs(context, source, holders);
  const overrides: Overrides = new Map();
  for (const path of paths.filter((it) => !context.settingsFrom.source.entries.has(it))) {
    const fate = fateOf(path);
    if (fate !== 'stays') overrides.set(path, fate);
  }
  return overrides;
}

/** Gives the manifests that differ the settings' part of theirs. */
async function layMixedFiles(
  context: JobContext,
  source: Source,
  settings: Settings,
  holders: string[],
): Promise<Overrides> {
  const from = context.settingsFrom.source;
  const { entries } = from;
  const paths = differingPaths(source.entries, entries).filter(settings.mixedAt);
  const texts = await readTexts(
    context,
    paths.flatMap((path) => [source.entries, entries].flatMap((it) => it.get(path) ?? [])),
  );
  const fateOf = strayConfigs(context, source, holders);
  const overrides: Overrides = new Map();
  for (const path of paths) {
    const [own, given] = [source.entries, entries].map((it) => texts.get(it.get(path) as Entry));
    const isOnBoth = own !== undefined && given !== undefined;
    const mixed = (isOnBoth ? settings.mixedAt : settings.configAt)(path) as MixedFile;
    if (own === undefined) {
      if (mixed.partOf(given ?? '') && foldersOf(source).has(folderOf(path)))
        overrides.set(path, entries.get(path));
      continue;
    }
    const fate = isOnBoth ? undefined : fateOf(path);
    const text = given ?? (fate === 'stays' ? own : String(fate?.bytes ?? ''));
    if (mixed.partOf(own) === mixed.partOf(text)) continue;
    const laid = mixed.lay(own, text, (name) => {
      const named = posix.join(folderOf(path), name).replace(/\/$/, '');
      const [isOwn, isGiven] = [source, from].map((it) => it.entries.has(named) || foldersOf(it).has(named));
      return isOwn === isGiven ? undefined : isOwn ? 'own' : 'given';
    });
    overrides.set(path, { path, bytes: Buffer.from(laid) });
    // `uv run` rewrites a lockfile that does not fit the pyproject.toml, so the two go together.
    const lockfile = inFolder(folderOf(path), 'uv.lock');
    if (laid === given && path.endsWith('.toml')) overrides.set(lockfile, entries.get(lockfile));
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
  const differing = differingPaths(source.entries, entries);
  const holders = [
    ...pathsWhere(entries, settings.isConfig),
    ...[...context.settingsOthers.links.keys()].filter(settings.isOtherConfig),
    ...settings.mixed,
  ].filter((path) => !settings.isGiven(path));
  const configs = [...differing.filter(settings.isConfig), ...links.filter(settings.isOtherConfig)];
  const overrides: Overrides = new Map([
    ...withoutStrays(context, source, configs, holders),
    ...withoutStrays(context, source, differing.filter(isGitIgnore), pathsWhere(entries, isGitIgnore)),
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
    if (isAbove(context, path) && settings.isOtherConfig(path)) overrides.set(path, undefined);
  for (const path of settings.outside) overrides.set(path, otherSetting(context, path));
  for (const [path, entry] of await layMixedFiles(context, source, settings, holders))
    overrides.set(path, entry);
  return overrides;
}
