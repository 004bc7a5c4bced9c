import js from '@eslint/js';
import type { Linter } from 'eslint';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const packages = ['core', 'engine', 'report', 'policy', 'cli', 'nx-plugin', 'vscode'];
const tests = ['**/*.spec.ts', '**/fixtures/**', 'e2e/**', 'tools/testing/**'];
const system = ['node:fs', 'node:fs/*', 'node:child_process', 'node:process', 'fs', 'simple-git'];

/** The folders of the engine, lowest first. The files beside them are lower still. */
const engineFolders = 'git config scan checkout projects tools workspace compare commands analyzer'.split(
  ' ',
);

interface Pattern {
  group?: string[];
  regex?: string;
  message: string;
}

/** Imports point one way, and only at another package's index. */
function layerPatterns(name: string, mayImport: string[], forbidden: string[]): Pattern[] {
  const others = packages.filter((other) => !mayImport.includes(other));
  return [
    { group: others.map((other) => `@nx-debt/${other}`), message: 'See the layers in docs/architecture.md.' },
    { group: ['@nx-debt/*/*', '../**/src/**'], message: "Use the package's index." },
    { group: ['nx/*', '@nx/devkit/*', ...forbidden], message: `Not allowed in ${name}.` },
  ];
}

function layer(name: string, mayImport: string[], forbidden: string[] = []): Linter.Config {
  const patterns = layerPatterns(name, mayImport, forbidden);
  return {
    files: [`packages/${name}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

/** Forbids the folders from `firstAbove` on, also to `import()` and `require()`. */
function engineLayer(files: string, firstAbove: number): Linter.Config {
  const regex = `^[./]+(${engineFolders.slice(firstAbove).join('|')})[/]`.replaceAll('/', '\\u002f');
  const message = 'A folder of the engine imports only those below it. See docs/architecture.md.';
  const loads = `:matches(ImportExpression, CallExpression[callee.name="require"]) > Literal[value=/${regex}/]`;
  const patterns = [...layerPatterns('engine', ['core'], ['@nx/devkit']), { regex, message }];
  return {
    files: [`packages/engine/src/${files}`],
    ignores: [...tests, 'packages/engine/src/index.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector: loads, message }],
    },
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
      '@typescript-eslint/no-require-imports': ['error', { allow: ['\\.lazy$', '^@ast-grep/', '^esbuild$'] }],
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
  engineLayer('*.ts', 0),
  engineFolders.slice(0, -1).map((folder, index) => engineLayer(`${folder}/**`, index + 1)),
  layer('policy', ['core'], ['@nx/devkit']),
  layer('cli', ['core', 'engine', 'report', 'policy'], ['@nx/devkit']),
  layer('vscode', ['cli'], ['@nx/devkit']),
  layer('nx-plugin', ['core', 'engine', 'report', 'cli']),
  {
    files: ['packages/{core,report}/**'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'process'] },
  },
);
