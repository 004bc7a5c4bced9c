import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { hashText, importedSpecifiers, nameOf } from '@nx-debt/core';
import { findFile, isInstalled, isRelative, resolveImport } from '../../config/resolve-import';
import { foldersUp, isFile, pathFrom, readText } from '../../files';
import type { JobContext } from '../job';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const QUOTED = /(?<=['"`]|[:-] +)[\w@.][\w@./:-]*(?=['"`]|\s*$)/gm;

/** These say what a revision holds, so each has its own. */
export const describesTree = (path: string): boolean =>
  /^(package|project|nx|[jt]sconfig.*)\.json$/.test(nameOf(path));

function importsOf({ cache }: JobContext, path: string, content: string): string[] {
  const key = `imports ${nameOf(path)} ${hashText(content)}`;
  let json = cache.get(key);
  if (json === undefined) cache.set(key, (json = JSON.stringify(importedSpecifiers({ path, content }))));
  return JSON.parse(json) as string[];
}

/**
 * A config also names shared configs and plugins in plain strings, as under `extends`. So it does source files that
 * it ignores, and those must stay each revision's own. Data, or a path with the tool's name in it, is taken for a setting.
 */
function namedIn(root: string, file: string, text: string, tool: string): string[] {
  const isData = (it: string): boolean => /\.(jsonc?|ya?ml|toml|grit|\w*ignore)$/.test(it);
  const isForTool = (path: string): boolean =>
    path.includes(tool) || (tool.endsWith('lint') && /lint|plugin/.test(path));
  const folders = foldersUp(dirname(file));
  return [...new Set(text.match(QUOTED))].flatMap((word) => {
    const name = word.replace(/^plugin:(.*)\/.*/, '$1');
    const packages = [
      name,
      ...['config', 'plugin'].map((kind) => name.replace(/^(@[^/]+\/)?/, `$1${tool}-${kind}-`)),
    ];
    const isPackage = (it: string): boolean =>
      folders.some((folder) => existsSync(join(folder, 'node_modules', it)));
    const found = isRelative(word) || isData(word) ? [findFile(resolve(dirname(file), word), isFile)] : [];
    for (const it of packages)
      if (!isRelative(it) && isPackage(it)) found.push(resolveImport(it, file, false, isFile));
    return found.filter(
      (it): it is string => it !== undefined && (isData(it) || isForTool(pathFrom(root, it))),
    );
  });
}

/** Returns a function that gives a config and all the local files that it imports or extends, as they are today. */
export function filesUsedBy(context: JobContext, tool: string): (config: string) => string[] {
  const { root } = context;
  const direct = new Map<string, string[]>();
  const usedDirectly = (path: string): string[] => {
    const file = join(root, path);
    const text = readText(file) ?? '';
    const imported = (SCRIPT.test(path) ? importsOf(context, path, text) : [])
      .filter((specifier) => !isBuiltin(specifier))
      .flatMap((specifier) => resolveImport(specifier, file, !/\.c[jt]s$/.test(path), isFile) ?? []);
    return [...imported, ...namedIn(root, file, text, tool)]
      .map((used) => pathFrom(root, used))
      .filter((used) => !isInstalled(`/${used}`));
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
export function variablesIn({ root }: Pick<JobContext, 'root'>, paths: string[]): string {
  const texts = paths.filter((path) => SCRIPT.test(path)).map((path) => readText(join(root, path)) ?? '');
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
