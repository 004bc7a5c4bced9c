import type { Tree } from '../checkout/tree';
import type { Findings, Job, Part } from './job';

/** A job of one part, for code of the user's that may read anything. It is never cached. */
export const wholeTreeJob = (run: (tree: Tree) => Promise<Findings>): Job<Part, Findings> => ({
  parts: async () => [{ path: '/', covers: () => true, reach: 'workspace' }],
  run: async (tree, [part], progress) => progress.done(part as Part, await run(tree)),
  score: async (_, [first]) => first?.[1] ?? { matches: [], warnings: [] },
});
