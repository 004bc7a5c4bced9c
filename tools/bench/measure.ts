import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One Node program to time. */
export interface Contender {
  name: string;
  cwd: string;
  args: string[];
  /** A command that starts Node. */
  wrapper?: string[];
  env?: Record<string, string>;
  /** Runs before each round, outside the timing. */
  prepare?(): void;
  /** Throws unless the output is right. */
  verify?(stdout: string): void;
  /** Fewer rounds for what takes long. */
  rounds?: number;
}

export interface Figure {
  seconds: number;
  /** The peak of the program's own process, with its threads. */
  megabytes: number;
}

const PEAK_FILE = join(tmpdir(), `nx-debt-bench-peak-${process.pid}`);

export function runOnce({ name, cwd, args, wrapper = [], env, prepare, verify }: Contender): Figure {
  prepare?.();
  const [program, ...rest] = [
    ...wrapper,
    process.execPath,
    '--require',
    join(__dirname, 'record-peak.cjs'),
    ...args,
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program as string, rest, {
    cwd,
    env: { ...process.env, NO_COLOR: '1', ...env, PEAK_FILE },
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0)
    throw new Error(`${name} ended with ${status}:\n${String(stdout).slice(-2000)}${String(stderr)}`);
  const megabytes = Number(readFileSync(PEAK_FILE, 'utf8')) / 1024;
  rmSync(PEAK_FILE);
  verify?.(String(stdout));
  return { seconds, megabytes };
}

const median = (values: number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
};

/** Takes turns, so that a busy moment of the machine falls on all alike. Gives the median time and the highest peak. */
export function measure(contenders: Contender[], rounds: number): Map<string, Figure> {
  const runs = new Map(contenders.map(({ name }) => [name, [] as Figure[]]));
  for (let round = 0; round < rounds; round++) {
    process.stderr.write(`Round ${round + 1} of ${rounds}\n`);
    for (const contender of contenders)
      if (round < (contender.rounds ?? rounds)) runs.get(contender.name)?.push(runOnce(contender));
  }
  return new Map(
    [...runs].map(([name, figures]) => [
      name,
      {
        seconds: median(figures.map(({ seconds }) => seconds)),
        megabytes: Math.max(...figures.map(({ megabytes }) => megabytes)),
      },
    ]),
  );
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`${what} is ${String(actual)}, but should be ${String(expected)}.`);
}
