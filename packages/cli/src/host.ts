import { join } from 'node:path';
import { DebtError } from '@nx-debt/core';
import type { Embedder } from '@nx-debt/engine';

/** The policy package's `score-policy.ts` as it is built. It is named, not imported, so that it loads only when used. */
const policyModule = join(__dirname, 'policy-rules.js');

/** The library, the Grunt task and the executors start here. The commands have checked Node before they loaded this. */
export function createHost(extra: Omit<Embedder, 'policyModule'> = {}): Embedder {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    throw new DebtError(`nx-debt needs Node 20.19 or later, and this is ${process.versions.node}.`);
  return { policyModule, ...extra };
}
