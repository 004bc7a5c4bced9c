import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One program to time. */
export interface Contender {
  name: string;
  cwd: string;
  /** Node by default. */
  program?: string;
  args: string[];
  /** A command that starts the program. */
  wrapper?: string[];
  env?: Record<string, string>;
  /** A tool exits with an error when it has findings. */
  mayFail?: boolean;
  /** Runs before each round, outside the timing. */
  prepare?(): void;
  /** Throws unless the output is right. */
  verify?(stdout: string): void;
  /** Runs after each round. */
  restore?(): void;
  /** Fewer rounds for what takes long. */
  rounds?: number;
  /** Its memory is not measured, as for Nx, whose daemon is no child of it. */
  skipsMemory?: boolean;
  /** Its figure is the CPU time of all its processes, which only Linux tells. */
  isCpuTimed?: boolean;
  /** Each round does other work, so its figure is their sum. */
  isSummed?: boolean;
}

export interface Figure {
  seconds: number;
  /** The peak of all its processes together. */
  megabytes?: number;
}

/** The CPU time of the processes that this one has waited for, and of theirs. */
function childSeconds(): number {
  const [user = '', system = ''] = readFileSync('/proc/self/stat', 'utf8')
    .replace(/.*\) /, '')
    .split(' ')
    .slice(13);
  return (Number(user) + Number(system)) / 100;
}

function run(contender: Contender, before: string[]): { seconds: number; stdout: string } {
  contender.prepare?.();
  const { name, cwd, program = process.execPath, args, wrapper = [], env, mayFail, isCpuTimed } = contender;
  const now = isCpuTimed ? childSeconds : (): number => performance.now() / 1000;
  const [first, ...rest] = [...before, ...wrapper, program, ...args];
  const start = now();
  const { status, stdout, stderr } = spawnSync(first as string, rest, {
    cwd,
    // Node reads extra certificates at each start, which only a machine behind a proxy pays for.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NO_COLOR: '1', ...env },
    maxBuffer: 2 ** 30,
  });
  const seconds = now() - start;
  contender.restore?.();
  if (status !== 0 && !(mayFail && status !== null))
    throw new Error(`${name} ended with ${status}:\n${String(stdout).slice(-2000)}${String(stderr)}`);
  return { seconds, stdout: String(stdout) };
}

export function runOnce(contender: Contender): Figure {
  const { seconds, stdout } = run(contender, []);
  contender.verify?.(stdout);
  return { seconds };
}

/** Watching memory takes time of its own, so this is a run that is not timed. */
const memoryOf = (contender: Contender): number | undefined =>
  process.platform !== 'linux' || contender.skipsMemory
    ? undefined
    : Number(run(contender, [process.execPath, join(__dirname, 'peak-memory.mjs')]).stdout);

const median = (values: number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
};

/** Takes turns, so that a busy moment of the machine falls on all alike. Gives the median time. */
export function measure(contenders: Contender[], rounds: number): Map<string, Figure> {
  const times = new Map(contenders.map(({ name }) => [name, [] as number[]]));
  for (let round = 0; round < rounds; round++) {
    process.stderr.write(`Round ${round + 1} of ${rounds}\n`);
    for (const contender of contenders)
      if (round < (contender.rounds ?? rounds)) times.get(contender.name)?.push(runOnce(contender).seconds);
  }
  return new Map(
    contenders.map((it) => {
      const all = times.get(it.name) ?? [];
      return [
        it.name,
        { seconds: it.isSummed ? all.reduce((a, b) => a + b) : median(all), megabytes: memoryOf(it) },
      ];
    }),
  );
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`${what} is ${String(actual)}, but should be ${String(expected)}.`);
}
