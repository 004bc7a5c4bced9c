import { setTimeout } from 'node:timers/promises';
import { run } from './run';

/** Tries the expectations until they hold. The limit only keeps a failure from hanging. */
export async function eventually(expectations: () => unknown) {
  for (const end = Date.now() + 60_000; ; await setTimeout(25)) {
    try {
      return void (await expectations());
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Those of the processes that still run. One that has ended is listed as a zombie until it is reaped. */
export const stillRunning = (pids: string[]) =>
  run('ps', ['-o', 'stat=,pid=,args=', '-p', pids.join()], '.').stdout.match(/^ *[^Z\s].*/gm) ?? [];
