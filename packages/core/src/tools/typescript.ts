import type { Tool } from './tool';

/** Any words after the directive, as typescript-eslint asks for them. */
const reason = /@ts-[\w-]+[^\p{L}*-]+(-+ *)?\p{L}/u;

export const typescript: Tool = {
  package: 'typescript',
  runner: 'typescript',
  reach: 'dependencies',
  reads: /\.([cm]?[jt]sx?|json)$/,
  comments: [
    { pattern: /@ts-(?:ignore|expect-error)\b/g, scope: 'next', reason },
    { pattern: /@ts-nocheck\b/g, scope: 'file', reason },
  ],
  settings: /(^|\/)[jt]sconfig[^/]*\.json$/,
};
