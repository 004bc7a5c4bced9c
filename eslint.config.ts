import js from '@eslint/js';
import type { Linter } from 'eslint';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const packages = ['core', 'engine', 'report', 'policy', 'cli', 'nx-plugin'];
const tests = ['**/*.spec.ts', '**/fixtures/**', 'e2e/**', 'tools/testing/**'];
const system = ['node:fs', 'node:fs/*', 'node:child_process', 'node:process', 'fs', 'simple-git'];

/** Imports point one way, and only at another package's index. */
function layer(name: string, mayImport: string[], forbidden: string[] = []): Linter.Config {
  const others = packages.filter((other) => !mayImport.includes(other));
  const patterns = [
    { group: others.map((other) => `@nx-debt/${other}`), message: 'See the layers in docs/architecture.md.' },
    { group: ['@nx-debt/*/*', '../**/src/**'], message: "Use the package's index." },
    { group: ['nx/*', '@nx/devkit/*', ...forbidden], message: `Not allowed in ${name}.` },
  ];
  return {
    files: [`packages/${name}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.nx', '.debt'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      // Synchronous code loads a parser on first use with require(); the build splits `.lazy` files off.
      '@typescript-eslint/no-require-imports': ['error', { allow: ['\\.lazy$', '^@ast-grep/'] }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['tools/**/*.mjs'],
    languageOptions: { globals: { process: 'readonly' } },
  },
  {
    files: ['**/*.cjs', 'tasks/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: { process: 'readonly', __dirname: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  layer('core', [], [...system, '@nx/devkit']),
  layer('report', ['core'], [...system, '@nx/devkit']),
  layer('engine', ['core'], ['@nx/devkit']),
  layer('policy', ['core'], ['@nx/devkit']),
  layer('cli', ['core', 'engine', 'report', 'policy'], ['@nx/devkit']),
  layer('nx-plugin', ['core', 'engine', 'report', 'cli']),
  {
    files: ['packages/{core,report}/**'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'process'] },
  },
);
