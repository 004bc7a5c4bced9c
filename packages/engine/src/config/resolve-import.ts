import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const EXTENSIONS = ['.ts', '.mts', '.cts', '.tsx', '.js', '.mjs', '.cjs', '.json', '.yaml', '.yml'];

export type FileTest = (file: string) => boolean;

export const isRelative = (specifier: string): boolean =>
  /^\.\.?($|[\\/])|^file:/.test(specifier) || isAbsolute(specifier);

export const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

/** As bundlers and TypeScript resolve: the extension may be left out, and `.js` may stand for `.ts`. */
export function findFile(path: string, isFile: FileTest): string | undefined {
  const withExtensions = (start: string): string[] => EXTENSIONS.map((extension) => start + extension);
  return [
    path,
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...withExtensions(path),
    ...withExtensions(`${path}/index`),
  ]
    .map((file) => resolve(file))
    .find(isFile);
}

function resolvePackage(
  specifier: string,
  importer: string,
  isImport: boolean,
  isFile: FileTest,
): string | undefined {
  const resolvers = (): typeof import('./resolvers.lazy') =>
    require('./resolvers.lazy') as typeof import('./resolvers.lazy');
  const asRequire = (): string => createRequire(importer).resolve(specifier);
  const asImport = (): string =>
    realpathSync(fileURLToPath(resolvers().resolve(specifier, pathToFileURL(importer).href)));
  for (const lookUp of isImport ? [asImport, asRequire] : [asRequire, asImport]) {
    try {
      const file = lookUp();
      if (isFile(file)) return file;
    } catch {
      // The next way may find it.
    }
  }
  return resolvers()
    .aliasTargets(specifier, dirname(importer))
    .map((path) => findFile(path, isFile))
    .find((file) => file !== undefined);
}

/** The file that a specifier names: by path, as a package, or through tsconfig's `paths`. */
export function resolveImport(
  specifier: string,
  importer: string,
  isImport: boolean,
  isFile: FileTest,
): string | undefined {
  if (!isRelative(specifier)) return resolvePackage(specifier, importer, isImport, isFile);
  return findFile(
    specifier.startsWith('file:') ? fileURLToPath(specifier) : resolve(dirname(importer), specifier),
    isFile,
  );
}
