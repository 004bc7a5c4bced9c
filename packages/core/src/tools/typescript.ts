import type { Tool } from './tool';

export const typescript: Tool = {
  package: 'typescript',
  runner: 'typescript',
  reach: 'dependencies',
  reads: /\.([cm]?[jt]sx?|json)$/,
  settings: /(^|\/)[jt]sconfig[^/]*\.json$/,
};
