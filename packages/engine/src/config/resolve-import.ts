// Node's resolver remembers every package.json and link for the life of the process, so it is only the last resort.
import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Package, exports as exportTargets, imports as importTargets } from 'resolve.exports';
import { foldersUp, readText } from '../files';
import { attempt } from '../system-error';
import type { TsconfigSettings } from './tsconfig.lazy';

const TYPESCRIPT = ['.ts', '.mts', '.cts', '.tsx'];
const JAVASCRIPT = ['.js', '.mjs', '.cjs', '.json', '.node'];
const YAML = ['.yaml', '.yml'];

export type FileTest = (file: string) => boolean;

/** The tsconfigs that one load has read. */
export type TsconfigCache = Map<string, unknown>;

export const isRelative = (specifier: string): boolean =>
  /^\.\.?($|[\\/])|^file:/.test(specifier) || isAbsolute(specifier);

export const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

/** The loader has these itself, so a config needs no install of nx-debt. */
export const isProvided = (specifier: string): boolean => specifier === 'nx-debt' || isBuiltin(specifier);

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

function manifestIn(folder: string): Package | undefined {
  return (
    attempt(() => JSON.parse(readText(join(folder, 'package.json')) ?? 'null') as Package | null) ?? undefined
  );
}

/** The extension may be left out, `.js` may stand for `.ts`, and a folder for its main file. */
export function findFile(path: string, isFile: FileTest, prefersTypeScript = true): string | undefined {
  const extensions = prefersTypeScript
    ? [...TYPESCRIPT, ...JAVASCRIPT, ...YAML]
    : [...JAVASCRIPT, ...TYPESCRIPT, ...YAML];
  const asFile = (start: string): string | undefined => {
    const source = start.replace(/\.([cm]?)js$/, '.$1ts');
    const exact = prefersTypeScript && !isInstalled(start) ? [source, start] : [start, source];
    return [...exact, ...extensions.map((it) => start + it)].map((it) => resolve(it)).find(isFile);
  };
  const asMain = (main = manifestIn(path)?.main): string | undefined =>
    typeof main === 'string' ? (asFile(join(path, main)) ?? asFile(join(path, main, 'index'))) : undefined;
  return asFile(path) ?? asMain() ?? asFile(join(path, 'index'));
}

function resolvePackage(
  specifier: string,
  folder: string,
  conditionSets: () => string[][],
  isFile: FileTest,
): string | undefined {
  const mapped = (home: string, manifest: Package, entry: string): string | undefined => {
    for (const conditions of conditionSets()) {
      const lookUp = entry.startsWith('#') ? importTargets : exportTargets;
      for (const target of attempt(() => lookUp(manifest, entry, { conditions, unsafe: true })) ?? []) {
        const file = isRelative(target)
          ? findFile(join(home, target), isFile, false)
          : resolvePackage(target, home, conditionSets, isFile);
        if (file !== undefined) return file;
      }
    }
    return undefined;
  };
  const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const above = foldersUp(folder);
  const home = above.find((it) => isFile(join(it, 'package.json')));
  const own = home === undefined ? undefined : manifestIn(home);
  if (specifier.startsWith('#')) return own && mapped(home as string, own, specifier);
  if (own?.exports && own.name === name) return mapped(home as string, own, `.${subpath}`);

  for (const installed of above.map((it) => join(it, 'node_modules', name))) {
    const manifest = manifestIn(installed);
    if (manifest?.exports) return mapped(installed, manifest, `.${subpath}`);
    const file = findFile(installed + subpath, isFile, false);
    if (file !== undefined) return file;
  }
  return undefined;
}

function resolveName(
  specifier: string,
  importer: string,
  isImport: boolean,
  isFile: FileTest,
  tsconfigs: TsconfigCache,
): string | undefined {
  const folder = dirname(importer);
  let settings: TsconfigSettings | undefined;
  const tsconfig = (): TsconfigSettings =>
    (settings ??= (require('./tsconfig.lazy') as typeof import('./tsconfig.lazy')).readTsconfigs(
      folder,
      tsconfigs,
    ));
  const withConditions = (custom: () => string[]): string | undefined => {
    const kinds = isImport ? ['import', 'require'] : ['require', 'import'];
    return resolvePackage(specifier, folder, () => kinds.map((kind) => [kind, 'node', ...custom()]), isFile);
  };
  const asNode = (): string | undefined => withConditions(() => []);
  const asTypeScript = (): string | undefined => {
    if (isInstalled(importer)) return undefined;
    const aliased = tsconfig()
      .aliasTargets(specifier)
      .map((path) => findFile(path, isFile));
    return (
      aliased.find((file) => file && !/\.d\.[cm]?ts$/.test(file)) ??
      withConditions(() => tsconfig().customConditions)
    );
  };
  // Yarn's Plug'n'Play and NODE_PATH are known to Node alone.
  const byNodeItself = (): string | undefined =>
    [attempt(() => createRequire(importer).resolve(specifier))].find((file) => file && isFile(file));
  return (
    (isTypeScript(importer) ? (asTypeScript() ?? asNode()) : (asNode() ?? asTypeScript())) ?? byNodeItself()
  );
}

/** The real path of the file that a specifier names: by path, as a package, or through tsconfig's `paths`. */
export function resolveImport(
  specifier: string,
  importer: string,
  isImport: boolean,
  isFile: FileTest,
  tsconfigs: TsconfigCache = new Map(),
): string | undefined {
  const path = specifier.startsWith('file:')
    ? fileURLToPath(specifier)
    : resolve(dirname(importer), specifier);
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  const file = isRelative(specifier)
    ? findFile(
        path,
        (it) => isFile(it) && (!isFolder || dirname(it) !== dirname(path)),
        isTypeScript(importer),
      )
    : resolveName(specifier, importer, isImport, isFile, tsconfigs);
  // A file that a sparse checkout leaves out has no real path.
  return file && (attempt(() => realpathSync(file)) ?? file);
}
