import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Compare } from '@nx-debt/core';
import { remover } from './contenders';
import { type Contender, expectEqual, runOnce } from './measure';
import {
  PLAIN_CONFIGS,
  type Package,
  TYPED_CONFIGS,
  debtConfig,
  leafOf,
  packageWorkspace,
  packagesIn,
} from './package-workspace';
import { commitAll, generateRepository, git, settle } from './repositories';

const COMPARE = ['compare', '--fail-on=never', '-f', 'json'];

let edits = 0;

/** Each round adds a line that no cache has seen. It has one finding for ESLint, and with `hasTypeError` one for TypeScript. */
function editing(
  cwd: string,
  path: string,
  { isStaged = false, hasTypeError = true } = {},
): Pick<Contender, 'cwd' | 'prepare' | 'restore'> {
  const text = readFileSync(join(cwd, path), 'utf8');
  const write = (content: string): void => {
    writeFileSync(join(cwd, path), content);
    if (isStaged) git(cwd, ['add', path]);
  };
  return {
    cwd,
    prepare: () => write(`${text}export const edit${++edits}: Array<any> = ${hasTypeError ? 1 : '[]'};\n`),
    restore: () => write(text),
  };
}

const adds =
  (count: number): Contender['verify'] =>
  (stdout) =>
    expectEqual('The number of added findings', (JSON.parse(stdout) as Compare).added.length, count);

/** A one-line change in a clone's `packages/*`, judged by `compare` and by the tool itself. The base is cached unless stated. */
export function projectContenders(cli: string, clone: string, scratch: string, modules: string): Contender[] {
  const packages = packagesIn(clone);
  const leaf = leafOf(clone, packages);
  const file = leaf.files[0] as string;
  const create = (name: string, configs: Record<string, string | object>): string => {
    const cwd = packageWorkspace(clone, join(scratch, name), modules, configs);
    runOnce({ name, cwd, args: [cli, 'check'] });
    return cwd;
  };
  const plain = create('plain', PLAIN_CONFIGS);
  const typed = create('typed', TYPED_CONFIGS);
  const uncached = packageWorkspace(clone, join(scratch, 'uncached'), modules, TYPED_CONFIGS);
  const types = create('types', {
    'debt.config.json': debtConfig({ name: 'typescript', projects: 'tsconfig.json' }),
    'tsconfig.json': { extends: './tsconfig.base.json', include: ['packages'] },
  });
  const compare = [cli, ...COMPARE];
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
  return [
    { name: 'eslint FILE', ...editing(plain, file), ...eslint(file) },
    {
      name: 'compare --staged, ESLint without types',
      ...editing(plain, file, { isStaged: true }),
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
      ...editing(uncached, file),
      args: [...compare, '--no-cache'],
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

/** One line in a project that 30 others import. */
export function dependentContenders(cli: string, scratch: string, modules: string): Contender[] {
  const sources = join(scratch, 'sources');
  for (let index = 0; index <= 30; index++) {
    const folder = join(sources, `packages/p${index}`);
    mkdirSync(join(folder, 'src'), { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: `p${index}` }));
    writeFileSync(
      join(folder, 'src/index.ts'),
      index > 0 ? "export * from 'p0';\n" : 'export const one = 1;\n',
    );
  }
  const cwd = packageWorkspace(sources, join(scratch, 'dependents'), modules, PLAIN_CONFIGS);
  const edited = editing(cwd, 'packages/p0/src/index.ts');
  return [
    {
      name: 'eslint ., 31 projects',
      ...edited,
      args: [join(modules, 'eslint/bin/eslint.js'), '.'],
      mayFail: true,
    },
    {
      name: 'compare with no cache, 31 projects',
      ...edited,
      args: [cli, ...COMPARE, '--no-cache'],
      verify: adds(1),
    },
  ];
}

/** One line in another file each round, for a command that gets the files to judge. */
export function fileCommandContender(cli: string, scratch: string, files: number): Contender {
  const cwd = generateRepository(join(scratch, `command${files}`), {
    files,
    projects: files / 100,
    commits: 1,
  });
  const tool = { command: ['sh', '-c', 'grep -Hn Array "$@" || true', 'sh'], format: 'lines', reach: 'file' };
  const config = { include: 'libs/**', toolRules: [{ id: 'T', title: 'Array', debtScore: 1, tool }] };
  writeFileSync(join(cwd, 'debt.config.mjs'), `export default ${JSON.stringify(config)};`);
  commitAll(cwd);
  const paths = git(settle(cwd), ['ls-files', 'libs/*.ts']).split('\n');
  let edit: ReturnType<typeof editing>;
  const contender: Contender = {
    name: `compare, a command of reach file, ${files.toLocaleString('en')} files`,
    cwd,
    args: [cli, ...COMPARE],
    prepare: () => (edit = editing(cwd, paths.pop() as string)).prepare?.(),
    restore: () => edit.restore?.(),
    verify: adds(1),
  };
  runOnce(contender);
  return contender;
}

/** One line under Nx, in a workspace that has the plugin, rules for ESLint and TypeScript, and its own packages. */
export function affectedContenders(script: string): Contender[] {
  const cwd = git(dirname(script), ['rev-parse', '--show-toplevel']);
  const file = relative(cwd, script);
  const nx = {
    program: join(cwd, 'node_modules/.bin/nx'),
    env: { NX_DAEMON: 'false', NX_NO_CLOUD: 'true' },
    mayFail: true,
    skipsMemory: true,
    isCpuTimed: true,
  };
  runOnce({ name: 'nx run-many -t debt', ...nx, cwd, args: ['run-many', '-t', 'debt'] });
  return ['lint,typecheck', 'debt'].map((target) => ({
    name: `nx affected -t ${target}`,
    ...nx,
    // After a type error, Nx would skip the dependents.
    ...editing(cwd, file, { hasTypeError: false }),
    args: ['affected', '-t', target, '--base=HEAD'],
    verify: (stdout) =>
      expectEqual('Whether the new line is reported', stdout.includes('no-explicit-any'), true),
  }));
}
