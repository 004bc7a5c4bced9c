import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { type NxCommand, parseNxCommand } from '../nx-command';
import type { Handover } from '../run/handover';

const MAX_ANCESTORS = 6;
const NX_BINARY = /(^|[\\/])nx(\.js)?$/;

function describeProcess(pid: number): { parent: number; argv: string[] } {
  if (existsSync('/proc/self/cmdline')) {
    const parent = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return { parent: Number(parent), argv: readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0') };
  }
  const [parent, ...argv] = execFileSync('ps', ['-ww', '-o', 'ppid=,args=', '-p', String(pid)], {
    encoding: 'utf8',
    stdio: 'pipe',
  })
    .trim()
    .split(/\s+/);
  return { parent: Number(parent), argv };
}

/** Without the plugin, only the `nx` process above this one knows whether the run is `nx affected`. */
function argsOfAncestor(): string[] | undefined {
  try {
    for (let [pid, depth] = [process.ppid, 0]; pid > 1 && depth < MAX_ANCESTORS; depth++) {
      const { parent, argv } = describeProcess(pid);
      const start = argv.slice(0, 3).findIndex((arg) => NX_BINARY.test(arg));
      if (start !== -1) return argv.slice(start + 1);
      pid = parent;
    }
  } catch {
    // The system has neither /proc nor ps.
  }
  return undefined;
}

/** Undefined if there is no telling. */
export function currentCommand(handover: Handover | undefined): NxCommand | undefined {
  const args = handover?.args ?? argsOfAncestor();
  return args && parseNxCommand(args);
}
