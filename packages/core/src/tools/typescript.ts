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
  // A name or a module that is not found. `lib`, `types` and `paths` say which there are.
  facts: { codes: /^TS(2304|2307|2550|258[0-4]|259[1-3])$/, rest: () => '' },
  settings: /(^|\/)[jt]sconfig[^/]*\.json$/,
};
