import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Compare } from '@nx-debt/core';
import { remover } from './contenders';
import { install } from './install';
import { type Contender, expectEqual, runOnce } from './measure';
import { type Package, leafOf, packageWorkspace, packagesIn } from './package-workspace';
import { git } from './repositories';

const eslintConfig = (preset: string, parserOptions: string): string => `import ts from 'typescript-eslint';
export default [...ts.configs.${preset}.map((it) => ({ ...it, files: ['**/*.ts'] })), { languageOptions: { parserOptions: ${parserOptions} } }];
`;
const debtConfig = (tool: string): object => ({
  include: 'packages/**',
  toolRules: [{ id: 'T', title: tool, debtScore: 1, tool }],
});

let edits = 0;

/** Each round adds a line that no cache has seen. It has one finding for ESLint, and one for TypeScript. */
function editing(
  cwd: string,
  path: string,
  isStaged = false,
): Pick<Contender, 'cwd' | 'prepare' | 'restore'> {
  const text = readFileSync(join(cwd, path), 'utf8');
  const write = (content: string): void => {
    writeFileSync(join(cwd, path), content);
    if (isStaged) git(cwd, ['add', path]);
  };
  return {
    cwd,
    prepare: () => write(`${text}export const edit${++edits}: Array<any> = ${edits};\n`),
    restore: () => write(text),
  };
}

const adds =
  (count: number): Contender['verify'] =>
  (stdout) =>
    expectEqual('The number of added findings', (JSON.parse(stdout) as Compare).added.length, count);

/** A one-line change in a clone's `packages/*`, judged by `compare` and by the tool itself. The base is cached unless stated. */
export function projectContenders(cli: string, clone: string, scratch: string): Contender[] {
  const modules = install(join(scratch, 'linters'), ['eslint@9', 'typescript@5.9', 'typescript-eslint@8']);
  const packages = packagesIn(clone);
  const leaf = leafOf(clone, packages);
  const file = leaf.files[0] as string;
  const create = (name: string, configs: Record<string, string | object>): string => {
    const cwd = packageWorkspace(clone, join(scratch, name), modules, configs);
    runOnce({ name, cwd, args: [cli, 'check'] });
    return cwd;
  };
  const typedConfigs = {
    'debt.config.json': debtConfig('eslint'),
    'eslint.config.mjs': eslintConfig(
      'recommendedTypeChecked',
      '{ projectService: true, tsconfigRootDir: import.meta.dirname }',
    ),
    'packages/tsconfig.json': { extends: '../tsconfig.base.json', include: ['*.d.ts'] },
  };
  const plain = create('plain', {
    'debt.config.json': debtConfig('eslint'),
    'eslint.config.mjs': eslintConfig('recommended', '{}'),
  });
  const typed = create('typed', typedConfigs);
  const uncached = packageWorkspace(clone, join(scratch, 'uncached'), modules, typedConfigs);
  const types = create('types', {
    'debt.config.json': debtConfig('typescript'),
    'tsconfig.json': { extends: './tsconfig.base.json', include: ['packages'] },
  });
  const compare = [cli, 'compare', '-f', 'json'];
  const eslint = (target: string): Pick<Contender, 'args' | 'mayFail'> => ({
    args: [join(modules, 'eslint/bin/eslint.js'), target],
    mayFail: true,
  });
  const tsc = {
    name: 'tsc --incremental',
    args: [join(modules, 'typescript/bin/tsc'), '--incremental'],
    mayFail: true,
  };
  runOnce({ ...tsc, cwd: types });
  const cold = editing(uncached, file);
  return [
    { name: 'eslint FILE', ...editing(plain, file), ...eslint(file) },
    {
      name: 'compare --staged, ESLint without types',
      ...editing(plain, file, true),
      args: [...compare, '--staged'],
      verify: adds(1),
    },
    { name: 'eslint, smallest project', cwd: typed, ...eslint((packages[0] as Package).folder) },
    {
      name: 'compare of a README, typed ESLint',
      ...editing(typed, 'README.md'),
      args: compare,
      verify: adds(0),
    },
    { name: 'eslint, leaf project', ...editing(typed, file), ...eslint(leaf.folder) },
    { name: 'compare of the leaf, typed ESLint', ...editing(typed, file), args: compare, verify: adds(1) },
    {
      name: 'the same with no cache',
      ...cold,
      prepare: () => (remover(uncached, '.debt')(), cold.prepare?.()),
      args: compare,
      verify: adds(1),
    },
    {
      name: 'eslint, largest project',
      cwd: typed,
      ...eslint((packages.at(-1) as Package).folder),
      rounds: 1,
    },
    {
      name: 'cold check, typed ESLint',
      cwd: uncached,
      prepare: remover(uncached, '.debt'),
      args: [cli, 'check'],
      rounds: 1,
    },
    { ...tsc, ...editing(types, file) },
    {
      name: 'compare, TypeScript with one tsconfig',
      ...editing(types, file),
      args: compare,
      verify: adds(1),
    },
  ];
}

/** The same under Nx, in a workspace that has the plugin and an ESLint rule, and its own packages. */
export function affectedContenders(script: string): Contender[] {
  const cwd = git(dirname(script), ['rev-parse', '--show-toplevel']);
  const file = relative(cwd, script);
  const nx = {
    program: join(cwd, 'node_modules/.bin/nx'),
    env: { NX_DAEMON: 'false', NX_NO_CLOUD: 'true' },
    mayFail: true,
    skipsMemory: true,
  };
  runOnce({ name: 'nx run-many -t debt', ...nx, cwd, args: ['run-many', '-t', 'debt'] });
  return ['lint', 'debt'].map((target) => ({
    name: `nx affected -t ${target}`,
    ...nx,
    ...editing(cwd, file),
    args: ['affected', '-t', target, '--base=HEAD'],
    rounds: 3,
    verify: (stdout) =>
      expectEqual('Whether the new line is reported', stdout.includes('no-explicit-any'), true),
  }));
}
