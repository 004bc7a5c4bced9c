import type { NxJsonConfiguration } from '@nx/devkit';

export const PLUGIN = 'nx-debt/plugin';

export const isRegistered = ({ plugins = [] }: NxJsonConfiguration): boolean =>
  plugins.some((entry) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN);
