import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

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

/** The processes above this one, nearest first. There are none on a system that has neither /proc nor ps. */
function* ancestors(): Generator<{ pid: number; argv: string[] }> {
  try {
    for (let [pid, depth] = [process.ppid, 0]; pid > 1 && depth < MAX_ANCESTORS; depth++) {
      const { parent, argv } = describeProcess(pid);
      yield { pid, argv };
      pid = parent;
    }
  } catch {
    return;
  }
}

export const descendsFrom = (pids: number[]): boolean =>
  pids.includes(process.ppid) || [...ancestors()].some(({ pid }) => pids.includes(pid));

/** The arguments of the `nx` command above this process; undefined if there is no telling. */
export function argsOfNx(): string[] | undefined {
  for (const { argv } of ancestors()) {
    const start = argv.slice(0, 3).findIndex((arg) => NX_BINARY.test(arg));
    if (start !== -1) return argv.slice(start + 1).filter(Boolean);
  }
  return undefined;
}
