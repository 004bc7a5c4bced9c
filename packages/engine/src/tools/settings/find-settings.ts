import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { hashText, importedSpecifiers, nameOf } from '@nx-debt/core';
import { findFile, isInstalled, isRelative, resolveImport } from '../../config/resolve-import';
import { foldersUp, isFile, pathFrom, readText } from '../../files';
import type { JobContext } from '../job';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const QUOTED = /(?<=['"`]|[:-] +)[\w@.][\w@./:-]*(?=['"`]|\s*$)/gm;
/** As in `extends: `, `"extends":[`, `extend = ` and `compat.extends(`, but not in `plugin:react/all`. */
const KEY = /\b(\w+)['"]?\s*(?::(?=[\s['"{])|=(?![=>]))|\.(extends|plugins)\(/g;
const LOADS = /^(extends?|(js)?plugins|specifier|parser|customSyntax|(pre)?processors?)$/i;
const CHOOSES_FILES = /^(files|entry|(in|ex)clude(s|dFiles)?|ignore(s|Files|Patterns)?)$/;
const PACKAGE = /^(@[^/]+\/)?[^/]+/;
const DATA = /\.(jsonc?|ya?ml|toml|grit|\w*ignore)$/;

/** A file that a config loads, if it was found. */
interface Loaded {
  file?: string;
  /** By a package's name, and not by a path. */
  isByName?: boolean;
}

/** These say what a revision holds, so each has its own. */
export const describesTree = (path: string): boolean =>
  /^(package|project|nx|[jt]sconfig.*)\.json$/.test(nameOf(path));

function importsOf({ cache }: JobContext, path: string, content: string): string[] {
  const key = `imports ${nameOf(path)} ${hashText(content)}`;
  let json = cache.get(key);
  if (json === undefined) cache.set(key, (json = JSON.stringify(importedSpecifiers({ path, content }))));
  return JSON.parse(json) as string[];
}

/** The strings of a config in any syntax, each with the last key before it. */
function stringsIn(text: string): { key: string; word: string }[] {
  const keys = [...text.matchAll(KEY)];
  let next = 0;
  return [...text.matchAll(QUOTED)].map(({ 0: word, index }) => {
    while ((keys[next]?.index ?? Infinity) < index) next++;
    return { key: keys[next - 1]?.[1] ?? keys[next - 1]?.[2] ?? '', word };
  });
}

/**
 * A config also names files in plain strings. Their key tells a shared config or a plugin from a source file,
 * which must stay each revision's own. Data counts under any key but those that choose the files to judge.
 */
function namedIn(file: string, text: string, tool: string, takesData: boolean): Loaded[] {
  const folders = foldersUp(dirname(file));
  const isPackage = (it: string): boolean =>
    folders.some((folder) => existsSync(join(folder, 'node_modules', PACKAGE.exec(it)?.[0] ?? it)));
  return stringsIn(text).flatMap(({ key, word }) => {
    const isLoaded = LOADS.test(key);
    if (!isLoaded && (!takesData || CHOOSES_FILES.test(key) || !DATA.test(word))) return [];
    const name = word.replace(/^plugin:(.*)\/.*/, '$1');
    const packages = [
      name,
      ...['config', 'plugin'].map((kind) =>
        /^@[^/]+$/.test(name)
          ? `${name}/${tool}-${kind}`
          : name.replace(/^(@[^/]+\/)?/, `$1${tool}-${kind}-`),
      ),
    ];
    const found: Loaded[] =
      isRelative(word) || DATA.test(word) ? [{ file: findFile(resolve(dirname(file), word), isFile) }] : [];
    for (const it of packages)
      if (!isRelative(it) && isPackage(it))
        found.push({ file: resolveImport(it, file, false, isFile), isByName: true });
    return found;
  });
}

/** The package.json through which one file finds another by a package's name, unless it is above both. */
function manifestFor(user: string, used: string): string[] {
  const shared = foldersUp(dirname(user));
  const manifests = foldersUp(dirname(used)).flatMap((it) =>
    shared.includes(it) ? [] : join(it, 'package.json'),
  );
  return manifests.filter(isFile).slice(0, 1);
}

/**
 * Returns a function that gives a config and all the local files that it imports or extends, in the settings' folder.
 * It adds to `manifests` those of them by which a shared config's package is resolved. Unless it `takesData`, it
 * leaves out the data files that a config only names.
 */
export function filesUsedBy(
  context: JobContext,
  tool: string,
  {
    manifests = new Set<string>(),
    textOf = (path: string): string => readText(join(context.settingsFrom.folder, path)) ?? '',
    takesData = true,
  } = {},
): (config: string) => string[] {
  const root = context.settingsFrom.folder;
  const direct = new Map<string, string[]>();
  const usedDirectly = (path: string): string[] => {
    const file = join(root, path);
    const target = context.settingsOthers.links.get(path);
    if (target !== undefined) return [pathFrom(root, resolve(dirname(file), target))];
    const text = textOf(path);
    const imported = (SCRIPT.test(path) ? importsOf(context, path, text) : [])
      .filter((specifier) => !isBuiltin(specifier))
      .map((specifier): Loaded => ({
        file: resolveImport(specifier, file, !/\.c[jt]s$/.test(path), isFile),
        isByName: !isRelative(specifier),
      }));
    return [...imported, ...namedIn(file, text, tool, takesData)].flatMap(({ file: used, isByName }) => {
      if (!used || isInstalled(`/${pathFrom(root, used)}`)) return [];
      const own = (isByName ? manifestFor(file, used) : []).map((it) => pathFrom(root, it));
      for (const manifest of own) manifests.add(manifest);
      return [pathFrom(root, used), ...own];
    });
  };
  return (config) => {
    const found = new Set([config]);
    for (const path of found) {
      if (path !== config && describesTree(path)) continue;
      if (!direct.has(path)) direct.set(path, usedDirectly(path));
      for (const used of direct.get(path) ?? []) found.add(used);
    }
    return [...found];
  };
}

/** The environment variables that settings files name, with their values; '' if they name none. One too many only costs a run. */
export function variablesIn({ settingsFrom }: Pick<JobContext, 'settingsFrom'>, paths: string[]): string {
  const texts = paths
    .filter((path) => SCRIPT.test(path))
    .map((path) => readText(join(settingsFrom.folder, path)) ?? '');
  const reading = texts.filter((text) => /\bprocess\b/.test(text) && /\benv\b/.test(text));
  const names = reading.flatMap(
    (text) =>
      text.match(/(?<=\benv\??(?:\.|\[['"]))\w+|\b[A-Z][A-Z\d_]+\b(?=[^{}]*\}\s*=\s*process\.env)/g) ?? [],
  );
  return [...new Set(names)]
    .sort()
    .map((name) => `${name}=${process.env[name]}`)
    .join('\0');
}
