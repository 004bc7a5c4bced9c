import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { foldersUp, isFile, readText } from '../../files';

export interface Installed {
  folder: string;
  version: string;
  /** The script of its command. */
  bin: string;
}

function findManifest(name: string, from: string): string | undefined {
  const inModules = foldersUp(from).map((folder) => join(folder, 'node_modules', name, 'package.json'));
  try {
    // Yarn's Plug'n'Play has no node_modules.
    return (
      inModules.find(isFile) ??
      (process.versions.pnp && createRequire(join(from, 'any')).resolve(`${name}/package.json`))
    );
  } catch {
    return undefined;
  }
}

/** The user's own installation of a package, as code in the folder `from` would find it. */
export function findInstalled(name: string, from: string): Installed | undefined {
  const manifest = findManifest(name, from);
  if (!manifest) return undefined;
  const { version = '', bin = {} } = JSON.parse(readText(manifest) ?? '{}') as {
    version?: string;
    bin?: string | Record<string, string>;
  };
  const folder = realpathSync(dirname(manifest));
  const script = typeof bin === 'string' ? bin : (bin[name.replace(/^@.*\//, '')] ?? Object.values(bin)[0]);
  return { folder, version, bin: join(folder, script ?? '') };
}
