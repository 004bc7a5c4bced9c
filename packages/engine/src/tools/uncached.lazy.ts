import type { JobMaker } from './job';
import { filesOfKind, scanFiles, withPool } from './scan-tree';
import { wholeTreeJob } from './whole-tree-job';

/** Rules with `cache: false`, which may read anything. */
export const uncachedJobs: JobMaker = (_, context) => [
  wholeTreeJob('uncached rules', async ({ tree: { source }, folder }) => {
    const entries = filesOfKind(context, source, 'uncached');
    const outcomes = await withPool(context, folder, (pool) =>
      scanFiles({ ...context, pool }, 'uncached', entries),
    );
    const matches = [...outcomes].filter(([, it]) => it.matches.length > 0);
    return { matches: matches.map(([path, it]) => [path, it.matches]), warnings: [] };
  }),
];
