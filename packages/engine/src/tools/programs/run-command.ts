import { DebtError, type Printed, messageOf } from '@nx-debt/core';
import spawn from 'cross-spawn';
import { codeOf } from '../../system-error';
import { cleanUpLater } from '../../checkout/clean-up';
import type { Checkout } from '../../checkout/tree';

export interface Command {
  /** The program and its arguments, and how messages spell them. */
  line: string[];
  shown: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  input?: string;
  timeoutMs: number;
  signal?: AbortSignal;
  /** Says which revision it ran on, if that is not the work tree. */
  where?: string;
}

/** For messages: a folder, and the revision if that is not the work tree. */
export const whereIn = ({ tree }: Checkout, cwd = ''): string =>
  `${cwd && ` in ${cwd}`}${tree.source.isWorkTree ? '' : ' in a copy of another revision'}`;

export interface Ended extends Printed {
  code: number;
}

/** Reading a report takes several times its size in memory. */
const MAX_OUTPUT_BYTES = 200 * 2 ** 20;
/** How long the output of a program that has exited is read, if a daemon that it started keeps the pipes open. */
const DRAIN_MS = 1000;
const SHOWN = { lines: 10, characters: 1000 };

/** Most tools say at the end what went wrong. npm says it first, and then how it is used. */
function excerptOf(text: string): string {
  const lines = text.trim().split(/\r?\n/);
  const cut = (part: string[]): string => part.join('\n');
  const isLong = lines.length > 2 * SHOWN.lines || text.length > 2 * SHOWN.characters;
  const shown = isLong
    ? `${cut(lines.slice(0, SHOWN.lines)).slice(0, SHOWN.characters)}\n…\n${cut(lines.slice(-SHOWN.lines)).slice(-SHOWN.characters)}`
    : cut(lines);
  return shown.replace(/^(?=.)/gm, '  ');
}

export function toolError({ shown, where = '' }: Command, problem: string, printed?: Printed): DebtError {
  const output = [printed?.stdout, printed?.stderr].map((text = '') => excerptOf(text)).filter(Boolean);
  return new DebtError(
    `\`${shown}\` failed${where}: ${problem}.${output.length > 0 ? ` It printed:\n${output.join('\n')}` : ''}`,
  );
}

/** Runs a program without a shell, and ends all that it started. It rejects unless the program exits by itself. */
export function runCommand(command: Command): Promise<Ended> {
  const { line, cwd, env, input, timeoutMs, signal } = command;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // In a process group of its own, it can be killed together with its children.
    const child = spawn(line[0] as string, line.slice(1), {
      cwd,
      env,
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    const kill = child.pid === undefined ? () => {} : cleanUpLater({ group: child.pid });
    const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let [size, problem] = [0, ''];
    // A process that left the group may hold the pipes open.
    const closePipes = (): void => [child.stdout, child.stderr].forEach((stream) => stream?.destroy());
    const stop = (why: string): void => {
      problem ||= why;
      kill();
      closePipes();
    };
    const cancel = (): void => stop('it was cancelled');
    let timer = setTimeout(
      () => stop(`it did not finish in ${timeoutMs} ms. If it needs longer, raise limits.toolTimeoutMs`),
      Math.min(timeoutMs, 2 ** 31 - 1),
    );
    signal?.addEventListener('abort', cancel);
    for (const name of ['stdout', 'stderr'] as const)
      child[name]?.on('data', (chunk: Buffer) => {
        if ((size += chunk.length) <= MAX_OUTPUT_BYTES) chunks[name].push(chunk);
        else {
          // Its start and its end are enough for the message.
          for (const list of Object.values(chunks)) list.splice(1, list.length - 2);
          stop(`it printed more than ${MAX_OUTPUT_BYTES / 2 ** 20} MB`);
        }
      });
    child.stdin?.on('error', () => {}).end(input);

    const end = (code: number | null, killedBy?: string | null): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      const printed = {
        stdout: Buffer.concat(chunks.stdout).toString(),
        stderr: Buffer.concat(chunks.stderr).toString(),
      };
      if (signal?.aborted) reject(signal.reason);
      else if (problem || code === null)
        reject(toolError(command, problem || `it was killed by ${killedBy}`, printed));
      else resolve({ ...printed, code });
    };
    child.on('close', end).on('exit', () => {
      kill();
      clearTimeout(timer);
      // If this process was busy meanwhile, the pipes are read once more before an immediate runs.
      timer = setTimeout(() => setImmediate(closePipes), DRAIN_MS);
    });
    child.on('error', (error) => {
      problem =
        codeOf(error) === 'ENOENT'
          ? `there is no program ${line[0]}. Install it, or put it on the PATH`
          : codeOf(error) === 'EACCES'
            ? `${line[0]} is not executable. Run \`chmod +x\` and \`git add --chmod=+x\` on it`
            : `it cannot be started (${messageOf(error)})`;
      end(null);
    });
  });
}
