import { join } from 'node:path';
import type { Host } from '@nx-debt/engine';

/** The policy package's `score-policy.ts` as it is built. It is named, not imported, so that it loads only when used. */
const policyModule = join(__dirname, 'policy-rules.js');

export const createHost = (extra: Omit<Host, 'policyModule'> = {}): Host => ({ policyModule, ...extra });
