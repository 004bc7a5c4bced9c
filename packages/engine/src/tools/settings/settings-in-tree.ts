import { type PathTest, folderOf, groupBy, hashText } from '@nx-debt/core';
import { ahead } from '../../ahead';
import { isAttributes } from '../../git/attributes';
import { readTexts } from '../../git/read-entries';
import { isPackageJson } from '../../checkout/node-modules';
import type { Tree } from '../../checkout/tree';
import type { JobContext } from '../job';
import { variablesIn } from './find-settings';
import { isGitIgnore } from './lay-settings';
import { isPythonManifest, mayBeMixed } from './mixed-files';
import type { Settings } from './settings';

export interface TreeSettings {
  /** The configs that the tool finds by their names, by folder. A package.json is one if it has one of the tool's keys. */
  configsIn: Map<string, string[]>;
  /** A hash of the settings that hold for the files of a folder. Those of another project are no part of it. */
  hashAt(this: void, folder: string): string;
}

/** The attributes decide which line ends git writes, and uv's lockfile which tool `uv run` starts. */
const isAlwaysSeen = (path: string): boolean =>
  isGitIgnore(path) || isAttributes({ path }) || path.endsWith('uv.lock');

/** The tool's settings in each package.json that has any. */
async function manifestValues(
  context: JobContext,
  tree: Tree,
  { mixedAt }: Settings,
): Promise<Map<string, string>> {
  const manifests = tree.pathsWhere(isPackageJson).flatMap((it) => (mixedAt(it) && tree.files.get(it)) ?? []);
  const values = new Map<string, string>();
  for (const [{ path }, text] of await readTexts(context, manifests)) {
    const part = mixedAt(path)?.partOf(text);
    if (part) values.set(path, part);
  }
  return values;
}

export async function settingsIn(context: JobContext, tree: Tree, settings: Settings): Promise<TreeSettings> {
  const lineEnds = ahead(tree.lineEnds());
  const values = await manifestValues(context, tree, settings);
  const pathsWhere = (test: PathTest): string[] =>
    tree.pathsWhere(test).filter((it) => !it.startsWith('../'));
  // A tool also reads the rest of these, such as the version of Python.
  const ofPython = settings.isCommand ? pathsWhere(mayBeMixed).filter(isPythonManifest) : [];
  const manifests = [...values.keys(), ...ofPython];
  const configs = [...new Set([...pathsWhere(settings.isConfig), ...manifests])].sort();
  const isLocal = (path: string): boolean => !settings.isConfig(path) || settings.isFoundByName(path);
  const alsoSeen = pathsWhere(isAlwaysSeen)
    .filter((path) => settings.isCommand || !path.endsWith('uv.lock'))
    .sort();
  const usedBy = new Map<string, readonly string[]>([
    ...configs.map((path) => [path, settings.usedBy(path)] as const),
    ...alsoSeen.map((path) => [path, [path]] as const),
  ]);
  const used = [...new Set([...usedBy.values()].flat())];
  const isUnlisted = (path: string): boolean => !context.workTree.entries.has(path);
  const ids = await tree.idsOf(
    used.flatMap((path) => tree.files.get(path) ?? (isUnlisted(path) ? { path, onDisk: true } : [])),
  );
  const outside = await tree.idsOf(settings.outside.flatMap((path) => tree.files.get(path) ?? []));
  const describe = (list: string[] = []): string =>
    list
      .flatMap((config) => usedBy.get(config)?.map((path) => `${path} ${values.get(path) ?? ids.get(path)}`))
      .join('\0');

  const localIn = groupBy([...configs.filter(isLocal), ...alsoSeen], folderOf);
  const everywhere =
    describe(configs.filter((path) => !isLocal(path))) +
    [...outside].join() +
    variablesIn(context, used) +
    (await lineEnds) +
    (await tree.installed()).hash;
  const hashes = new Map<string, string>();
  const hashAt = (folder: string): string => {
    let hash = hashes.get(folder);
    if (hash === undefined) {
      const above = folder === '' ? everywhere : hashAt(folderOf(folder));
      hashes.set(
        folder,
        (hash =
          folder === '' || localIn.has(folder) ? hashText(above + describe(localIn.get(folder))) : above),
      );
    }
    return hash;
  };
  return { configsIn: groupBy(configs.filter(isLocal), folderOf), hashAt };
}
