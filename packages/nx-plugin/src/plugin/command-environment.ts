// Before Nx 22.7, hooks under the daemon have the environment that the daemon started with, not the command's.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { DebtError, isInside } from '@nx-debt/core';
import { descendsFrom } from '../executors/ancestors';
import { nxVersion, resolveNx } from '../run/ask-nx';

const NAMES = ['NX_BASE', 'NX_HEAD'];

/** The value of each of the names; null if it is not set. */
type Values = (string | null)[];

const fieldsOf = (pid: number, file: string): string[] =>
  readFileSync(`/proc/${pid}/${file}`, 'utf8').split('\0').slice(0, -1);

/** The processes that run this command line in this workspace. Only Linux tells. */
function processesOf([node = '', script = '', ...args]: string[], root: string): number[] {
  const folder = realpathSync.native(root);
  const isCommand = (pid: number): boolean => {
    try {
      const [own = '', ...rest] = fieldsOf(pid, 'cmdline').slice(-args.length - 1);
      return (
        basename(own) === basename(script) &&
        rest.join('\0') === args.join('\0') &&
        readlinkSync(`/proc/${pid}/exe`) === node &&
        isInside(folder, `${readlinkSync(`/proc/${pid}/cwd`)}/`)
      );
    } catch {
      // It has ended, or is another user's.
      return false;
    }
  };
  return existsSync('/proc/self/environ') ? readdirSync('/proc').map(Number).filter(isCommand) : [];
}

/** Nx adds the workspace's .env files to the environment that a command starts with, so its own code does so here. */
function valuesOf(pid: number, root: string): Values {
  const entries = fieldsOf(pid, 'environ').map((entry) => entry.split(/=(.*)/s));
  const code = `require(process.argv[1]).loadRootEnvFiles(process.cwd());
    console.log('\\n' + JSON.stringify(${JSON.stringify(NAMES)}.map((name) => process.env[name])));`;
  const output = execFileSync(process.execPath, ['-e', code, resolveNx(root, 'nx/src/utils/dotenv')], {
    cwd: root,
    env: Object.fromEntries(entries) as NodeJS.ProcessEnv,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return JSON.parse(output.trimEnd().split('\n').at(-1) as string) as Values;
}

function commandValues(root: string, argv: string[]): Values | undefined {
  const pids = processesOf(argv, root);
  // Without the daemon, the hook runs in the command or below it.
  if (pids.includes(process.pid) || descendsFrom(pids)) return undefined;
  const all = pids.map((pid) => valuesOf(pid, root));
  if (new Set(all.map((values) => JSON.stringify(values))).size <= 1) return all[0];
  throw new DebtError(
    'Cannot tell what to compare: this command runs more than once, with different NX_BASE or NX_HEAD. Set NX_DAEMON=false, or use Nx 22.7 or later.',
  );
}

function assign(values: Values): void {
  NAMES.forEach((name, index) => {
    const value = values[index];
    if (typeof value === 'string') process.env[name] = value;
    else Reflect.deleteProperty(process.env, name);
  });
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
    const own = NAMES.map((name) => process.env[name] ?? null);
    assign(commandValues(root, argv) ?? own);
    return action().finally(() => assign(own));
  });
  lastRun = run.catch(() => {});
  return run;
}
