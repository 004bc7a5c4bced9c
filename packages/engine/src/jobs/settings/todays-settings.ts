import { folderOf, inFolder, nameOf } from '@nx-debt/core';
import { findNodeAtLocation, parse, parseTree } from 'jsonc-parser';
import { readTexts } from '../../source/read-entries';
import type { Entry, Source } from '../../source/source';
import type { Overrides } from '../../tree/tree';
import { foldersOf } from '../../tree/tree-entries';
import type { JobContext } from '../job';
import type { Settings } from './settings';

const TSCONFIG = /(^|\/)tsconfig[^/]*\.json$/;

/** Gives one key of a JSON text another value, or none, and keeps each line where it is. */
export function withValue(text: string, key: string, value: unknown): string {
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

async function withTodaysKeys(context: JobContext, source: Source, keys: string[]): Promise<Entry[]> {
  const pairs = [...source.entries.values()].flatMap((own) => {
    const todays = nameOf(own.path) === 'package.json' ? context.workTree.entries.get(own.path) : undefined;
    return todays && todays !== own && (!own.blob || todays.blob !== own.blob) ? { own, todays } : [];
  });
  const texts = await readTexts(
    context,
    pairs.flatMap(({ own, todays }) => [own, todays]),
  );
  return pairs.flatMap(({ own, todays }) => {
    const [text = '', values] = [
      texts.get(own),
      parse(texts.get(todays) ?? '') as Record<string, unknown> | undefined,
    ];
    const changed = keys.reduce((result, key) => withValue(result, key, values?.[key]), text);
    return changed === text ? [] : { path: own.path, bytes: Buffer.from(changed) };
  });
}

/** Lays today's settings over a revision, so that a rule that a change switches on was on before it too. */
export async function todaysSettings(
  context: JobContext,
  source: Source,
  settings: Settings,
): Promise<Overrides> {
  const { entries } = context.workTree;
  const overrides: Overrides = new Map();
  const own = foldersOf(source);
  let folders: Set<string> | undefined;
  for (const path of source.entries.keys()) {
    // The config of a folder that has since been moved or removed still holds for that folder.
    if (
      !entries.has(path) &&
      settings.isConfig(path) &&
      (folders ??= foldersOf(context.workTree)).has(folderOf(path))
    )
      overrides.set(path, undefined);
  }
  for (const path of [
    ...settings.files,
    ...(settings.needed ?? []).filter((it) => !source.entries.has(it)),
  ]) {
    overrides.set(path, entries.get(path));
    // A shared config in a new package is found through that package's manifest.
    for (let folder = folderOf(path); !own.has(folder); folder = folderOf(folder)) {
      const manifest = entries.get(inFolder(folder, 'package.json'));
      if (manifest && !settings.isConfig(path)) overrides.set(manifest.path, manifest);
    }
  }
  // Today's settings may name a tsconfig that came with them. One that the revision has describes it, and stays.
  for (const [path, entry] of settings.namesTsconfigs ? entries : [])
    if (TSCONFIG.test(path) && !source.entries.has(path)) overrides.set(path, entry);
  if (settings.manifestKeys)
    for (const entry of await withTodaysKeys(context, source, settings.manifestKeys))
      overrides.set(entry.path, entry);
  return overrides;
}
