import { Script } from 'node:vm';
import { type Match, RULE_MEMORY_BYTES, type Ruleset, matchFile } from '@nx-debt/core';
import type { LocalScan } from './batcher';
import { contentOf, toJson } from './tasks';

/** Far more than a batch takes, and too little to use up the heap. */
const BUDGET_MS = 250;
const SLOT = 'nx-debt.local-scan';

let script: Script | undefined;

/** V8 stops whatever `work` is doing when the time is up, a regular expression too. */
function withTimeout<T>(timeout: number, work: () => T): T {
  script ??= new Script(`globalThis[Symbol.for('${SLOT}')]()`);
  Reflect.set(globalThis, Symbol.for(SLOT), work);
  try {
    return script.runInThisContext({ timeout }) as T;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(SLOT));
  }
}

/**
 * Starting a worker takes longer than scanning a few hundred files, so rules that cannot outlast their call
 * may run in this thread. It gives up at any trouble: a worker then meets the same, and names its cause.
 */
export function localScan(ruleset: Ruleset): LocalScan {
  const timeout = ruleset.scopes.reduce(
    (least, { limits }) => Math.min(least, limits.ruleTimeoutMs),
    BUDGET_MS,
  );
  let batches = 0;
  const lint = (): never => {
    throw new Error('ESLint runs in workers.');
  };
  return async (batch) => {
    // A rule may keep what it allocates.
    if (batches++ > 0 && process.memoryUsage.rss() > RULE_MEMORY_BYTES * 0.75) return undefined;
    const started: Promise<Match[] | undefined>[] = [];
    try {
      // With synchronous rules, matchFile has done its work by the time it returns a promise.
      withTimeout(timeout, () => {
        for (const [index, path] of batch.paths.entries()) {
          const rules = ruleset.rulesFor(path, 'file');
          started.push(
            matchFile(path, rules.length > 0 ? contentOf(batch, index) : null, rules, { lint }).catch(
              () => undefined,
            ),
          );
        }
      });
    } catch {
      return undefined;
    }
    const found = await Promise.all(started);
    return found.every((matches) => matches !== undefined)
      ? found.map((matches) => toJson({ matches }))
      : undefined;
  };
}
