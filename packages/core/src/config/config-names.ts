import { nameOf } from '../paths';

const debtConfigs = ['ts', 'mts', 'js', 'mjs', 'cjs', 'json', 'yaml', 'yml'].map((it) => `debt.config.${it}`);
const collectorConfigs = ['js', 'mjs', 'cjs'].map((it) => `debt-collector.config.${it}`);

export const CONFIG_NAMES: readonly string[] = [...debtConfigs, ...collectorConfigs];

export const isConfigPath = (path: string): boolean =>
  path.includes('.config.') && CONFIG_NAMES.includes(nameOf(path));

export const isCollectorConfig = (path: string): boolean => collectorConfigs.includes(nameOf(path));
