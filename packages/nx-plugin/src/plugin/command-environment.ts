// Before Nx 22.7, hooks under the daemon have the environment that the daemon started with, not the command's.
import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { DebtError } from '@nx-debt/core';
import { readText } from '@nx-debt/engine';
import { descendsFrom } from '../executors/ancestors';
import { nxVersion } from '../run/ask-nx';

const NAMES = ['NX_BASE', 'NX_HEAD'];
/** Nx adds what these set to the command's environment, where `ps` does not show it. */
const ENV_FILES = ['.env', '.env.local', '.local.env'];

type Variables = [name: string, value: string | undefined][];

/** Empty on a system without `ps`. */
const ps = (...args: string[]): string =>
  spawnSync('ps', args, { encoding: 'utf8', maxBuffer: Infinity, windowsHide: true }).stdout ?? '';

/** The Node processes that run this command line. One with the script's full path is sure to be of this workspace. */
function processesOf([, script = '', ...args]: string[]): number[] {
  const ending = `/${[basename(script), ...args].join(' ')}`;
  const lines = ps('-A', '-ww', '-o', 'pid=,args=')
    .split('\n')
    .filter(
      (line) =>
        line.endsWith(ending) && /^ *\d+ (.*\/)?node(js)? /.test(line) && !/^ *\d+ \S*sh -/.test(line),
    );
  const sure = lines.filter((line) => line.includes(` ${script} `));
  return (sure.length > 0 ? sure : lines).map((line) => parseInt(line));
}

function variablesOf(pid: number, root: string): Variables | undefined {
  const shown = ps('eww', '-o', 'args=', '-p', String(pid));
  if (!shown.includes(' PATH=')) return undefined;
  const inFiles = ENV_FILES.map((name) => readText(join(root, name))).join('\n');
  return NAMES.map((name) => {
    const isInFile = new RegExp(`^\\s*(export\\s+)?${name}\\s*=`, 'm').test(inFiles);
    return [
      name,
      new RegExp(` ${name}=(\\S*)`).exec(shown)?.[1] ?? (isInFile ? process.env[name] : undefined),
    ];
  });
}

function commandVariables(root: string, argv: string[]): Variables {
  const pids = processesOf(argv);
  // Without the daemon, the hook runs in the command or below it.
  if (pids.includes(process.pid) || descendsFrom(pids)) return [];
  const [first = [], ...others] = pids.map((pid) => variablesOf(pid, root)).filter((it) => it !== undefined);
  if (others.every((other) => other.join() === first.join())) return first;
  throw new DebtError(
    'Cannot tell what to compare: this command runs more than once, with different NX_BASE or NX_HEAD. Set NX_DAEMON=false, or use Nx 22.7 or later.',
  );
}

function assign(variables: Variables): void {
  for (const [name, value] of variables) {
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = value;
  }
}

let lastRun: Promise<unknown> = Promise.resolve();

/** Runs `action` with the `NX_BASE` and `NX_HEAD` of the `nx` command `argv`. Runs share a process, so they take turns. */
export function withCommandEnvironment<T>(
  root: string,
  argv: string[],
  action: () => Promise<T>,
): Promise<T> {
  if (!/^22\.[0-6]\./.test(nxVersion(root))) return action();
  const run = lastRun.then(() => {
    const own: Variables = NAMES.map((name) => [name, process.env[name]]);
    assign(commandVariables(root, argv));
    return action().finally(() => assign(own));
  });
  lastRun = run.catch(() => {});
  return run;
}
