import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const MAX_ANCESTORS = 6;

/** NaN if there is no telling, as on a system that has neither /proc nor ps. */
function parentOf(pid: number): number {
  try {
    return Number(
      existsSync('/proc/self/status')
        ? /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
        : execFileSync('ps', ['-o', 'ppid=', '-p', String(pid)], { encoding: 'utf8', stdio: 'pipe' }),
    );
  } catch {
    return NaN;
  }
}

/** Whether one of these processes started this one, directly or through others. */
export function descendsFrom(pids: number[]): boolean {
  for (let pid = process.ppid, depth = 0; depth < MAX_ANCESTORS; pid = parentOf(pid), depth++) {
    if (pids.includes(pid)) return true;
    if (!(pid > 1)) break;
  }
  return false;
}
