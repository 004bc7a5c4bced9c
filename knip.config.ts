import type { KnipConfig } from 'knip';
import { entries } from './tools/build/entries';

export default {
  entry: [
    ...Object.values(entries).filter((file) => file.startsWith('packages/')),
    'packages/**/*.lazy.ts',
    'packages/report/src/html/page/main.tsx',
    'packages/vscode/src/extension.ts',
    'debt.config.ts',
    'tools/bench/editor.ts',
    'e2e/editors/*.test.ts',
    'tools/bench/*.mjs',
    '**/*.spec.ts',
    'e2e/setup/*.cjs',
    'tools/build/build-if-stale.ts',
  ],
  project: ['{packages,tools,e2e}/**/*.{ts,tsx,mjs,cjs}'],
  paths: { '@nx-debt/testing': ['./tools/testing/index.ts'] },
  ignoreExportsUsedInFile: { type: true, interface: true },
  // VS Code provides the first, and tests run the others by their paths.
  ignoreDependencies: [
    'vscode',
    'load-grunt-config',
    'pnpm',
    'publint',
    '@biomejs/biome',
    'oxlint',
    'stylelint',
  ],
  // A file of dist/, which a process is started with.
  ignoreUnresolved: ['./rule-host.js'],
  ignoreBinaries: ['micromamba', 'taskset'],
} satisfies KnipConfig;
