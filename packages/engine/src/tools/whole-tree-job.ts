import type { Checkout } from '../checkout/tree';
import type { Findings, Job, Part } from './job';

/** A job of one part, for code of the user's that may read anything. It is never cached. */
export const wholeTreeJob = (
  name: string,
  run: (checkout: Checkout) => Promise<Findings>,
): Job<Part, Findings> => ({
  name,
  parts: async () => [{ path: '/', covers: () => true, reach: 'workspace' }],
  batches: (parts) => [parts],
  run: async (checkout) => ({ results: [await run(checkout)] }),
  score: async (_, [first]) => first?.[1] ?? { matches: [], warnings: [] },
});
