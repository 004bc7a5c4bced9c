const shared = {
  testEnvironment: '<rootDir>/tools/testing/environment.cjs',
  transform: {
    '\\.(tsx?|m?js)$': [
      '@swc/jest',
      {
        jsc: {
          parser: { syntax: 'typescript' },
          target: 'es2023',
          transform: { react: { runtime: 'automatic', importSource: 'preact' } },
        },
      },
    ],
  },
  // These ship as ES modules only.
  transformIgnorePatterns: [
    '<rootDir>/dist/',
    '/node_modules/(?!(@babel/parser/lib|parse5|entities|htmlparser2|dom[^/]*|d3-hierarchy|yargs-parser|@exodus|p-limit|yocto-queue|string-width|strip-ansi|ansi-regex|get-east-asian-width)/)',
  ],
  moduleNameMapper: {
    '^@nx-debt/testing$': '<rootDir>/tools/testing/index.ts',
    '^@nx-debt/(.*)$': '<rootDir>/packages/$1/src/index.ts',
  },
  modulePathIgnorePatterns: ['<rootDir>/.nx/', '/fixtures/'],
};

export default {
  testTimeout: 240_000,
  maxWorkers: 2,
  // Starting a process takes longer the more memory its parent has, and the tests start thousands.
  workerIdleMemoryLimit: '350MB',
  projects: [
    { ...shared, displayName: 'pure', testMatch: ['<rootDir>/packages/core/**/*.spec.ts'] },
    {
      ...shared,
      displayName: 'packages',
      testMatch: ['<rootDir>/packages/**/*.spec.ts'],
      testPathIgnorePatterns: ['/node_modules/', '<rootDir>/packages/core/'],
      globalSetup: '<rootDir>/tools/testing/fresh-build.cjs',
    },
    {
      ...shared,
      displayName: 'e2e',
      testMatch: ['<rootDir>/e2e/**/*.spec.ts'],
      globalSetup: '<rootDir>/e2e/setup/pack.cjs',
      globalTeardown: '<rootDir>/e2e/setup/clean.cjs',
    },
  ],
};
