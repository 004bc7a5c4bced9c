import { type ESLintResult, type JobKind, mayHoldText } from '@nx-debt/core';
import { Batcher } from '../scan/batcher';
import { Pool } from '../scan/pool';
import { type FileResult, parseFileResult } from '../scan/tasks';
import { readEntries } from '../git/read-entries';
import type { Entry, Source } from '../git/source';
import type { JobContext } from './job';

/** Gives rules a tree as their working directory. Each tree gets a new pool, since rules remember what they have read. */
export async function withPool<T>(
  { serialized, signal }: JobContext,
  folder: string,
  use: (pool: Pool) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const pool = new Pool({ serialized, folder });
  const stop = (): void => void pool.close();
  signal?.addEventListener('abort', stop);
  try {
    return await use(pool);
  } finally {
    signal?.removeEventListener('abort', stop);
    await pool.close();
  }
}

/** The files that a rule of one kind of job looks at. */
export const filesOfKind = ({ ruleset }: JobContext, { entries }: Source, kind: JobKind): Entry[] =>
  [...entries.values()].filter(
    ({ path }) =>
      ruleset.covers(path) && ruleset.rulesFor(path, 'tree').some(({ jobKind }) => jobKind === kind),
  );

/** Calls the functions of one kind's rules on each file. `lintResults` are for those that get ESLint's result. */
export async function scanFiles(
  context: JobContext,
  kind: JobKind,
  entries: Entry[],
  lintResults?: Map<string, ESLintResult>,
): Promise<Map<string, FileResult>> {
  const { ruleset, signal, pool } = context;
  const readings = entries.map((entry) => ({
    entry,
    maxBytes: ruleset.scopeOf(entry.path).limits.maxFileBytes,
  }));
  const outcomes = new Map<string, FileResult>();
  const batcher = new Batcher(pool, { source: kind }, readings.length, lintResults);
  for await (const group of readEntries(context, readings, { needsText: mayHoldText })) {
    signal?.throwIfAborted();
    for (const [{ entry }, bytes] of group)
      if (Buffer.isBuffer(bytes))
        batcher.add(entry.path, bytes, (json) => outcomes.set(entry.path, parseFileResult(json)));
    await batcher.flow();
  }
  await batcher.finish();
  return outcomes;
}
