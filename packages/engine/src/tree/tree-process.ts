// Tree rules read files relative to the working directory, which only a process of their own can have.
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { type Match, loadHasher, messageOf } from '@nx-debt/core';
import { Batcher } from '../scan/batcher';
import { Pool } from '../scan/pool';
import { parseOutcome } from '../scan/tasks';
import { readEntries } from '../source/read-entries';
import type { TreeJob, TreeReply } from './tree-runner';

const folder = process.cwd();

async function runJob({ recipe, files, policies }: TreeJob): Promise<TreeReply> {
  const matches: [string, Match[]][] = [];
  const warnings: string[] = [];
  // New workers for each tree, since rules and ESLint remember what they have read.
  const pool = new Pool(folder);
  try {
    await loadHasher();
    pool.use(recipe);
    for (const task of policies) matches.push(...(await pool.run('scorePolicy', task)));
    const batcher = new Batcher(pool, 'tree', files.length);
    const readings = files.map(({ path, maxBytes }) => ({ entry: { path, onDisk: true }, maxBytes }));
    for await (const group of readEntries({ root: folder }, readings)) {
      for (const [{ entry }, bytes] of group) {
        const done = (json: string): void => {
          const outcome = parseOutcome(json);
          if (outcome.matches.length > 0) matches.push([entry.path, outcome.matches]);
          if (outcome.warning) warnings.push(outcome.warning);
        };
        if (Buffer.isBuffer(bytes)) batcher.add(entry.path, bytes, done);
      }
      await batcher.flow();
    }
    await batcher.finish();
    return { matches, warnings };
  } catch (error) {
    return { error: messageOf(error) };
  } finally {
    await pool.close();
  }
}

/** The parent removes a temporary tree itself, unless it is killed. */
function end(): void {
  if (process.argv[2] === 'temporary') {
    process.chdir(tmpdir());
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  process.exit(0);
}

process.on(
  'message',
  (job: TreeJob) => void runJob(job).then((reply) => process.send?.(reply, undefined, undefined, () => {})),
);
process.on('disconnect', end);
// Ctrl-C reaches the whole process group. This one waits for its parent, which may still be writing the tree.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
if (!process.connected) end();
