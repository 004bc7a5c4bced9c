import { type Check, lastSet } from '@nx-debt/core';
import type { Workspace } from './workspace';

/** The fields that every kind of result starts with. */
export function reportHeader<Kind extends string>(
  { ruleset, repository, warnings }: Workspace,
  kind: Kind,
): Pick<Check, 'schemaVersion' | 'name' | 'workspace' | 'warnings'> & { kind: Kind } {
  const name = lastSet(ruleset.root.layer, ({ projectName }) => projectName);
  return {
    schemaVersion: 1,
    kind,
    ...(name !== undefined && { name }),
    workspace: repository?.prefix ?? '',
    warnings,
  };
}
