import { dirname, join, resolve } from 'node:path';
import { type Scope, isInside, folderOf, nameOf } from '@nx-debt/core';
import type { ConfigFiles } from '../../config/config-files';
import { isProvided } from '../../config/module-loader';
import { findFile, isInstalled, resolveImport } from '../../config/resolve-import';
import { foldersUp, isFile, readText } from '../../files';
import { LOCKFILES } from '../../tree/lockfiles';
import { namedIn } from '../tools/find-settings';

const CONFIG_NAME = /^(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?|\.eslintignore)$/;
const RELATIVE_PATH = /(?<=^|[\s'"`])\.\.?\/[^\s'"`*]+/g;
const IMPORTED = /\b(?:from|import|require)\s*\(?\s*['"]([^'".][^'"]*)['"]/g;

const usesEslint = (scope: Scope): boolean => [...scope.rules.values()].some((rule) => rule.matchESLintRule);

function configsFor(scope: Scope, root: string, paths: string[]): string[] {
  if (scope.eslintConfig) return [scope.eslintConfig, '.eslintignore'];
  return paths.filter((path) => {
    const name = nameOf(path);
    if (name !== 'package.json' && !CONFIG_NAME.test(name)) return false;
    if (!isInside(scope.folder, path) && !isInside(folderOf(path), `${scope.folder}/`)) return false;
    return name !== 'package.json' || readText(join(root, path))?.includes('"eslintConfig"');
  });
}

/**
 * The files that ESLint's messages depend on, apart from the linted one: its configs, what they name, and the
 * lockfile for plugins that are loaded by name. Configs come in many formats, so they are searched, not run.
 */
export function eslintInputs(
  scope: Scope,
  { root, files }: { root: string; files: ConfigFiles },
  paths: string[],
): string[] {
  // They count where its rules or its config are first set.
  const { parent } = scope;
  if (!usesEslint(scope) || (parent && usesEslint(parent) && parent.eslintConfig === scope.eslintConfig))
    return [];
  const found = new Set(
    configsFor(scope, root, paths)
      .map((path) => resolve(root, path))
      .filter(isFile),
  );
  for (const file of found) {
    const text = isInstalled(`/${files.label(file)}`) ? '' : (readText(file) ?? '');
    const local = (text.match(RELATIVE_PATH) ?? []).map((path) =>
      findFile(resolve(dirname(file), path), isFile),
    );
    const names = [...text.matchAll(IMPORTED)]
      .map((match) => match[1] as string)
      .filter((name) => !isProvided(name));
    for (const used of [
      ...local,
      ...namedIn(root, file, text, 'eslint'),
      ...names.map((name) => resolveImport(name, file, false, isFile)),
    ])
      if (used) found.add(used);
  }
  const lockfile = foldersUp(root)
    .flatMap((folder) => LOCKFILES.map((name) => join(folder, name)))
    .find(isFile);
  const eslint = resolveImport('eslint/package.json', join(root, scope.folder, 'any'), false, isFile);
  return [...found, lockfile, eslint].filter((file) => file !== undefined);
}
