/** What a lint rule can see beside its own file. */
export type RuleSight =
  /** The declarations that the file's types are made from. */
  | 'types'
  /** Which files its imports lead to. */
  | 'targets'
  /** All that it imports, at any depth. */
  | 'imports'
  /** The configs and manifests in the folders above it. */
  | 'configs'
  /** The names of Next.js's pages. */
  | 'routes'
  /** Nx's project graph. */
  | 'nx'
  /** The files of its project, and of those that it depends on. */
  | 'dependencies';

const plugins = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join('|')})/`);

/** The first match counts, and undefined is a sight that is not known. Types are added wherever the parser makes them. */
const SIGHTS: [rules: RegExp, sees: RuleSight[] | undefined][] = [
  // ESLint's own.
  [/^[^/]+$/, []],
  [/\/(no-unused-modules|valid-mock-module-path)$/, undefined],
  [
    /^(import|import-x)\/(first|no-amd|no-commonjs|no-webpack-loader-syntax|no-anonymous-default-export|newline-after-import|no-mutable-exports|no-default-export|prefer-default-export|consistent-type-specifier-style)$/,
    [],
  ],
  [
    /^(import|import-x)\/(order|no-duplicates|extensions|no-unresolved|no-self-import|no-useless-path-segments|no-extraneous-dependencies|no-restricted-paths|no-relative-packages)$/,
    ['targets', 'configs'],
  ],
  [plugins('import import-x sonarjs'), ['imports', 'configs']],
  [plugins('n node'), ['targets', 'configs']],
  [/^@(nx|nrwl\/nx)\/enforce-module-boundaries$/, ['nx', 'targets']],
  [/^@nx\/(dependency-checks|nx-plugin-checks)$/, ['nx', 'dependencies']],
  [/^@next\/next\/no-html-link-for-pages$/, ['routes']],
  [plugins('prettier unicorn storybook jsdoc turbo perfectionist'), ['configs']],
  [
    plugins(`
      @typescript-eslint @stylistic @angular-eslint @next/next react react-hooks react-refresh react-native jsx-a11y vue
      jest jest-dom vitest @vitest mocha testing-library cypress playwright no-only-tests flowtype promise regexp security
      simple-import-sort unused-imports eslint-comments @eslint-community/eslint-comments
    `),
    [],
  ],
];

/** Undefined for a rule that may read anything. */
export const sightOfRule = (id: string): RuleSight[] | undefined =>
  SIGHTS.find(([rules]) => rules.test(id))?.[1];
