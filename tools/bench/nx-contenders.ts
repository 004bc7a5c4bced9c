import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '@nx-debt/core';
import { expectedIn, remover } from './contenders';
import { type Contender, expectEqual, runOnce } from './measure';
import { setPlugin } from './repositories';

function nxIn(modules: string, cwd: string): (name: string, ...args: string[]) => Contender {
  symlinkSync(modules, join(cwd, 'node_modules'), 'junction');
  const env = {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_CACHE_DIRECTORY: '.nx/cache',
    NX_WORKSPACE_DATA_DIRECTORY: '.nx/data',
    NX_WORKSPACE_ROOT_PATH: cwd,
  };
  return (name, ...args) => ({
    name,
    cwd,
    env,
    skipsMemory: true,
    args: [join(modules, '.bin/nx'), ...args],
  });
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
      setPlugin(cwd, true);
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

export function batching(modules: string, cwd: string): Contender[] {
  const run = runMany(nxIn(modules, cwd), cwd);
  return [
    run('cold nx run-many, 100 projects', true),
    { ...run('the same with --batch=false', true, '--batch=false'), rounds: 1 },
  ];
}

export function atScale(modules: string, cwd: string): Contender[] {
  const nx = nxIn(modules, cwd);
  const run = runMany(nx, cwd);
  const shows = [false, true].flatMap((hasDaemon) =>
    [false, true].map((hasPlugin): Contender => {
      const base = nx(
        `nx show projects${hasPlugin ? ' with the plugin' : ''}${hasDaemon ? '' : ', no daemon'}`,
        'show',
        'projects',
      );
      // Nx keeps a graph for each, so that neither is timed while it rebuilds the other's.
      const data = join(cwd, `../nx-data-${hasPlugin}`);
      const show = {
        ...base,
        env: { ...base.env, NX_DAEMON: String(hasDaemon), NX_WORKSPACE_DATA_DIRECTORY: data },
      };
      return {
        ...show,
        prepare() {
          setPlugin(cwd, hasPlugin);
          // Starts the daemon, and lets it settle.
          if (hasDaemon) [show, show, show].forEach(runOnce);
        },
        verify(stdout) {
          if (hasDaemon) runOnce({ ...nx('stop', 'daemon', '--stop'), env: show.env });
          expectEqual('The number of libraries shown', stdout.match(/lib\d+/g)?.length, 500);
        },
      };
    }),
  );
  shows.forEach(runOnce);
  return [
    run('cold nx run-many, 500 projects', true),
    run('warm nx run-many, 500 projects', false),
    ...shows,
  ];
}
