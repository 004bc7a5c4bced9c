import type { Config } from '@nx-debt/core';

export default {
  projectName: 'nx-debt',
  extends: ['nx-debt:recommended', 'nx-debt:typescript', 'nx-debt:testing'],
  include: ['**/*.{ts,tsx,js,cjs,mjs}'],
  exclude: ['**/fixtures/**'],
  gate: { failOn: 'increase' },
  fileRules: [
    {
      id: 'LONG_SOURCE',
      title: 'Source file over 150 lines',
      debtScore: 0.2,
      exclude: '**/*.spec.ts',
      howTo: 'Keep a file to one job, and split off the other.',
      maxLines: 150,
    },
    {
      id: 'DRAWER',
      title: 'File without a job',
      debtScore: 5,
      severity: 'error',
      include: '**/{utils,helpers,common}.*',
      howTo: 'Name a file after its export.',
    },
    {
      id: 'MOCKED_MODULE',
      title: 'Mocked module',
      debtScore: 5,
      pattern: 'jest.mock($$$)',
      howTo: 'Use a real temporary folder or repository from tools/testing.',
      examples: { match: ["jest.mock('node:fs');"], noMatch: ["// jest.mock('node:fs');"] },
    },
  ],
} satisfies Config;
