import type { Tool } from './tool';

export const typescript: Tool = {
  package: 'typescript',
  runner: 'typescript',
  reach: 'dependencies',
  reads: /\.([cm]?[jt]sx?|json)$/,
  comments: [
    { pattern: /@ts-(?:ignore|expect-error)\b/g, scope: 'next' },
    { pattern: /@ts-nocheck\b/g, scope: 'file' },
  ],
  settings: /(^|\/)[jt]sconfig[^/]*\.json$/,
};
