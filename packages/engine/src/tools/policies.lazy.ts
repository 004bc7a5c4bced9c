import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type PolicyOrigin, groupBy } from '@nx-debt/core';
import type { Source } from '../git/source';
import type { JobMaker } from './job';
import { withPool } from './scan-tree';
import { wholeTreeJob } from './whole-tree-job';

function isFolder(source: Source, folder: string): boolean {
  for (const path of source.entries.keys()) if (folder === '.' || path.startsWith(`${folder}/`)) return true;
  return false;
}

/** The rules of codingpolicy.yaml files. They are code that may read anything, so they are never cached. */
export const policyJobs: JobMaker = (rules, context) => {
  const tasks = [...groupBy(rules, ({ policy }) => JSON.stringify(policy)).values()].map((sharing) => ({
    module: context.policyModule,
    policy: sharing[0]?.policy as PolicyOrigin,
    ids: [...new Set(sharing.map(({ id }) => id))],
  }));
  const job = wholeTreeJob('policies', async ({ tree: { source }, folder }) => {
    const found = await withPool(context, folder, (pool) =>
      Promise.all(tasks.map((task) => pool.run('scorePolicy', task))),
    );
    // A policy may blame a folder or a missing file. It also sees what git ignores, which is not scored.
    const isScored = (path: string): boolean =>
      source.entries.has(path) || !existsSync(join(folder, path)) || isFolder(source, path);
    return { matches: found.flat().filter(([path]) => isScored(path)), warnings: [] };
  });
  return [job];
};
