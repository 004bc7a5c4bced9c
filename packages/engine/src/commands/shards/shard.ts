import { DebtError, type Project, hashText, inFolder, projectLookup } from '@nx-debt/core';
import { readText } from '../../files';
import type { StoredParts } from '../../tools/part-cache';
import type { Scanned } from '../../scan/scan';
import { toJson } from '../../scan/tasks';
import type { Workspace } from '../../workspace/workspace';

/** What the rules made of one project. It holds no commit, time or absolute path, so Nx can replay it anywhere. */
export interface Shard {
  schemaVersion: 1;
  kind: 'shard';
  /** The nx-debt that wrote it. */
  version: string;
  build: string;
  project: Project;
  /** A hash of the configs that apply to the project. */
  rules: string;
  /** These and `rules` count only for the build that wrote them. Any other scans the files again. */
  files: (Scanned & { path: string })[];
  /** The rules that were seen to read other files, and so have no matches in `files`. */
  readers?: string[];
  /** What tools found in the project, by keys that name all that it depends on. */
  parts?: StoredParts;
}

/** Under `.debt/`. */
export const shardPath = (project: string): string => `shards/${project}.json`;

export const serializeShard = (shard: Shard): string =>
  `${JSON.stringify({ ...shard, checksum: hashText(JSON.stringify(shard)) })}\n`;

export function readShard(file: string, label: string): Shard {
  const fail = (problem: string): never => {
    throw new DebtError(`The shard ${label} ${problem}`);
  };
  let parsed: Partial<Shard> & { checksum?: string };
  try {
    parsed = { ...(JSON.parse(readText(file) ?? '') as object) };
  } catch (error) {
    if (error instanceof DebtError) throw error;
    return fail('is damaged: it is not whole JSON. Run its debt-scan again.');
  }
  const { checksum, ...shard } = parsed;
  if (shard.kind !== 'shard')
    return fail('is damaged, or is some other JSON file. Name only shards, or folders of them.');
  if (shard.schemaVersion !== 1)
    return fail(
      `has format version ${shard.schemaVersion}, and this nx-debt reads version 1. Update nx-debt.`,
    );
  if (checksum !== hashText(JSON.stringify(shard)))
    return fail('is damaged: its checksum does not match. Run its debt-scan again.');
  return shard as Shard;
}

/** Returns the `rules` hash that a project's shard must have. */
export function shardRules(
  { ruleset, rulesHash }: Workspace,
  projects: Project[],
): (project: Project) => string {
  const projectOf = projectLookup(projects);
  const inside = new Map<string, string>();
  for (const scope of ruleset.scopes) {
    const name = projectOf(inFolder(scope.folder, 'any'));
    inside.set(name, `${inside.get(name) ?? ''}${rulesHash(scope)}`);
  }
  return ({ name, root }) =>
    hashText(`${rulesHash(ruleset.scopeOf(root === '.' ? '' : `${root}/`))} ${inside.get(name)}`);
}

/**
 * Returns a file's FileResult as JSON, if the shards have this very content. `onMissing` hears of one that they lack.
 * An uncacheable FileResult is never given, since Nx may have replayed it from any earlier time. Neither is one
 * of a shard that took other rules for readers than this run does.
 */
export function shardLookup(
  { ruleset }: Workspace,
  shards: Shard[],
  onMissing?: (path: string) => void,
): (path: string, hash: string) => string | undefined {
  const files = new Map(shards.flatMap((shard) => shard.files.map((file) => [file.path, { file, shard }])));
  return (path, hash) => {
    const { file, shard } = files.get(path) ?? {};
    if (file?.hash !== hash) return void onMissing?.(path);
    if (file.isUncacheable || shard?.readers?.join() !== ruleset.selection.readers?.join()) return undefined;
    return toJson({ matches: file.matches, notices: file.notices });
  };
}
