import { join } from 'node:path';

/** The built `score-policy.ts`, which the engine loads in a process of its own. */
export function policyModulePath(): string {
  return join(__dirname, 'policy-rules.js');
}
