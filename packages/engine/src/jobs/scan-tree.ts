import type { JobKind } from '@nx-debt/core';
import { Batcher } from '../scan/batcher';
import { Pool } from '../scan/pool';
import { parseOutcome } from '../scan/tasks';
import { readEntries } from '../source/read-entries';
import type { Source } from '../source/source';
import type { Findings, Today } from './rule-source';

/** Where a job's rules run. */
export interface Checkout {
  source: Source;
  folder: string;
  env?: NodeJS.ProcessEnv;
}

/** Each tree gets new workers, since rules and ESLint remember what they have read. */
export async function withPool<T>(
  { serialized, signal }: Today,
  { folder, env }: Checkout,
  use: (pool: Pool) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const pool = new Pool({ serialized, folder }, env);
  const stop = (): void => void pool.close();
  signal?.addEventListener('abort', stop);
  try {
    return await use(pool);
  } finally {
    signal?.removeEventListener('abort', stop);
    await pool.close();
  }
}

/** Calls a source's tree rules on each of their files, with the tree as the working directory. */
export function scanTree(today: Today, name: JobKind, checkout: Checkout): Promise<Findings> {
  const { ruleset, signal } = today;
  const readings = [...checkout.source.entries.values()]
    .filter(
      ({ path }) =>
        ruleset.covers(path) && ruleset.rulesFor(path, 'tree').some(({ source }) => source === name),
    )
    .map((entry) => ({ entry, maxBytes: ruleset.scopeOf(entry.path).limits.maxFileBytes }));
  return withPool(today, checkout, async (pool) => {
    const found: Findings = { matches: [], warnings: [] };
    const keep = (path: string, json: string): void => {
      const { matches, warning, isUncacheable } = parseOutcome(json);
      found.isUncacheable ||= isUncacheable;
      if (matches.length > 0) found.matches.push([path, matches]);
      if (warning) found.warnings.push(warning);
    };
    const batcher = new Batcher(pool, { source: name }, readings.length);
    for await (const group of readEntries(today, readings)) {
      signal?.throwIfAborted();
      for (const [{ entry }, bytes] of group)
        if (Buffer.isBuffer(bytes)) batcher.add(entry.path, bytes, (json) => keep(entry.path, json));
      await batcher.flow();
    }
    await batcher.finish();
    return { ...found, warnings: found.warnings.sort() };
  });
}
