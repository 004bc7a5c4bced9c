import type { Host } from '@nx-debt/engine';
import { policyModulePath } from '@nx-debt/policy';

export const createHost = (extra: Omit<Host, 'policyModule'> = {}): Host => ({
  policyModule: policyModulePath(),
  ...extra,
});
