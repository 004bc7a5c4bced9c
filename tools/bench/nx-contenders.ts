import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '@nx-debt/core';
import { CHECKOUT, expectedIn, remover } from './contenders';
import { type Contender, expectEqual, runOnce } from './measure';
import { setPlugins } from './repositories';

function nxIn(cwd: string): (name: string, ...args: string[]) => Contender {
  symlinkSync(join(CHECKOUT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  const env = {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_CACHE_DIRECTORY: '.nx/cache',
    NX_WORKSPACE_DATA_DIRECTORY: '.nx/data',
    NX_WORKSPACE_ROOT_PATH: cwd,
  };
  return (name, ...args) => ({ name, cwd, env, args: [join(CHECKOUT, 'node_modules/.bin/nx'), ...args] });
}

function runMany(
  nx: ReturnType<typeof nxIn>,
  cwd: string,
): (name: string, isCold: boolean, ...args: string[]) => Contender {
  const { score } = expectedIn(cwd);
  return (name, isCold, ...args) => ({
    ...nx(name, 'run-many', '-t', 'debt', ...args),
    rounds: 3,
    prepare() {
      setPlugins(cwd, ['nx-debt/plugin']);
      remover(cwd, ...(isCold ? ['.debt', '.nx'] : ['.debt/report.json']))();
    },
    verify: () =>
      expectEqual(
        `The score of ${name}`,
        (JSON.parse(readFileSync(join(cwd, '.debt/report.json'), 'utf8')) as Check).score,
        score,
      ),
  });
}

export function batching(cwd: string): Contender[] {
  const run = runMany(nxIn(cwd), cwd);
  return [
    run('cold nx run-many, 100 projects', true),
    { ...run('the same with --batch=false', true, '--batch=false'), rounds: 1 },
  ];
}

export function atScale(cwd: string): Contender[] {
  const nx = nxIn(cwd);
  const run = runMany(nx, cwd);
  // Nx keeps a graph for each, so that neither is timed while it rebuilds the other's.
  const show = (name: string, plugins: string[]): Contender => {
    const contender = nx(name, 'show', 'projects');
    const data = join(cwd, `../nx-data-${plugins.length}`);
    return {
      ...contender,
      env: { ...contender.env, NX_WORKSPACE_DATA_DIRECTORY: data },
      prepare: () => setPlugins(cwd, plugins),
    };
  };
  const shows = [
    show('nx show projects, 500 projects', []),
    show('the same with the plugin', ['nx-debt/plugin']),
  ];
  shows.forEach(runOnce);
  return [
    run('cold nx run-many, 500 projects', true),
    run('warm nx run-many, 500 projects', false),
    ...shows,
  ];
}
