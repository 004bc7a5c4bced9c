import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { realpathSync } from 'node:fs';
import { entryKind } from '../entry-kind';
import { POLICY_FILE } from '../policy';

/** The real path of a policy, given its file or its folder; undefined if there is none. */
export function policyAt(path: string): string | undefined {
  const file = entryKind(path) === 'folder' ? join(path, POLICY_FILE) : path;
  return entryKind(file) === 'file' ? realpathSync(file) : undefined;
}

/** Searches Node's folders itself, because a package's `exports` seldom lists its YAML. */
function inPackages(name: string, importer: string): string | undefined {
  if (/^\.\.?([\\/]|$)/.test(name) || isAbsolute(name)) return undefined;
  const folders = createRequire(importer).resolve.paths(`${name}/${POLICY_FILE}`) ?? [];
  return folders.map((folder) => policyAt(join(folder, name))).find(Boolean);
}

/** The policy files that an entry of `import` stands for. */
export function resolveImport(name: string, importer: string): string[] {
  const folder = dirname(importer);
  const named = inPackages(name, importer) ?? policyAt(resolve(folder, name));
  if (named) return [named];
  const { glob } = require('../glob.lazy') as typeof import('../glob.lazy');
  const matches = glob(folder, [name]).map((match) => realpathSync(resolve(folder, match)));
  // `*.yaml` means the other files.
  return matches.filter((file) => file !== importer);
}
