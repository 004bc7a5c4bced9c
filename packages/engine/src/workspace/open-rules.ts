import { type Ruleset, type Scope, createRuleset, hashText, hashToBigInt, loadHasher } from '@nx-debt/core';
import { ahead } from '../ahead';
import { Cache } from '../cache';
import type { ConfigFiles } from '../config/config-files';
import { type SerializedRules, serializeRules } from '../config/serialized-rules';
import { pathFrom } from '../files';
import { needRecentGit } from '../git/stream-git';
import { Pool } from '../scan/pool';
import { loadRules } from './load-rules';
import type { Location } from './locate';

/** The rules of a workspace, with the cache and the pool that belong to them. They serve until a config changes. */
export interface OpenRules {
  ruleset: Ruleset;
  serialized: SerializedRules;
  files: ConfigFiles;
  /** The configs, policies and local files that the rules are made from. */
  configFiles: Set<string>;
  /** What was found in files, and what was worked out from configs. */
  cache: Cache;
  configCache: Cache;
  /** What tools found. It outlives any edit of the rules, and is opened on first use. */
  jobCache: { opened?: Cache; open(): Cache };
  pool: Pool;
  /** Equal for rules that find the same. */
  identity: string;
  /** Of the configs alone, whatever a run makes of them. */
  allHashes: string;
  /** Equal on every machine. The cache's seed adds the build of nx-debt and the selected rules. */
  rulesHash(scope: Scope): string;
  cacheSeed(scope: Scope): bigint;
}

/**
 * Loads the rules. If they find the same as the `previous` ones, they take over their cache and their pool. Those of
 * another revision only share what does not depend on the rules. `newReaders` have just been seen to read other files.
 */
export async function openRules(
  location: Location,
  previous?: OpenRules,
  newReaders: string[] = [],
): Promise<OpenRules> {
  const { root, options } = location;
  await loadHasher();
  const openCache = (family: string): Cache =>
    new Cache(root, options.cache === false || options.noCache ? undefined : hashText(family));
  const configCache = previous?.configCache ?? openCache(NX_DEBT_BUILD);
  // Only a cold run asks, to spare the others a process. One that fails here leaves no cache.
  const versionCheck =
    configCache.isEmpty && !previous && location.repository && ahead(needRecentGit(location.repository));
  const { files, layers, inputs, ...loaded } = await loadRules(location, configCache);
  const allHashes = [...loaded.hashes.values()].join();
  // A rule stays a reader until a config changes, and is one under another revision's settings too.
  const keepsReaders = newReaders.length > 0 || location.settingsFrom || previous?.allHashes === allHashes;
  const knownReaders = keepsReaders ? previous?.ruleset.selection.readers : undefined;
  const readers = [...(knownReaders ?? []), ...newReaders].sort();
  const ruleset =
    readers.length > 0 ? createRuleset(layers, { ...loaded.ruleset.selection, readers }) : loaded.ruleset;
  const folder = location.settingsFrom?.folder ?? root;
  const serialized = serializeRules({ root: folder, workspaceRoot: root, code: files.code }, layers, ruleset);
  const hashes = new Map([...loaded.hashes].map(([{ folder }, hash]) => [folder, hash]));
  const rulesHash = ({ folder }: Scope): string => hashes.get(folder) ?? '';
  const variant = NX_DEBT_BUILD + JSON.stringify(ruleset.selection);
  const seeds = new Map(ruleset.scopes.map((scope) => [scope, hashToBigInt(variant + rulesHash(scope))]));
  const identity = hashText(folder + variant + allHashes);
  const kept = previous?.identity === identity ? previous : undefined;
  if (!kept && !location.settingsFrom) await previous?.pool.close();
  const madeFrom = [
    ...[...inputs.values()].flatMap((it) => it.files),
    ...layers.flatMap((it) => it.policyFiles),
  ];
  const cache = kept?.cache ?? openCache(variant + rulesHash(ruleset.root));
  await versionCheck;
  return {
    ruleset,
    serialized,
    files,
    configFiles: new Set(madeFrom.map((file) => pathFrom(folder, file))),
    cache,
    configCache,
    jobCache: previous?.jobCache ?? { open: () => openCache(`${NX_DEBT_BUILD} jobs`) },
    pool: kept?.pool ?? new Pool({ serialized }),
    identity,
    allHashes,
    rulesHash,
    cacheSeed: (scope) => seeds.get(scope) as bigint,
  };
}
