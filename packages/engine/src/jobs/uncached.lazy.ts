import type { RuleSource } from './rule-source';
import { scanTree } from './scan-tree';

/** Rules with `cache: false`, which may read anything. */
export const uncached: RuleSource = {
  jobs: (_, today) => [
    {
      run: async (tree) =>
        scanTree(today, 'uncached', { source: tree.source, folder: await tree.checkOut() }),
    },
  ],
};
