import { DebtError } from '@nx-debt/core';

export const PLUGIN = 'nx-debt/plugin';

/** The `options` of the plugin's entry in nx.json. */
export interface PluginOptions {
  /** Whether the workspace root becomes a project, if it is none already. */
  rootProject?: boolean;
}

export function addsRootProject({ rootProject = true }: PluginOptions = {}): boolean {
  if (typeof rootProject === 'boolean') return rootProject;
  throw new DebtError(
    `nx.json: the option rootProject of ${PLUGIN} must be true or false, not ${JSON.stringify(rootProject)}.`,
  );
}
