import { writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { Writable } from 'node:stream';
import { parentPort } from 'node:worker_threads';

/** What a thread tells its host, apart from answers. */
export type ThreadMessage =
  | { kind: 'started'; progress: Int32Array }
  | { kind: 'addon' }
  /** `parsed` counts the characters that the thread parses from now on. */
  | { kind: 'parser'; parsed: Float64Array }
  | { kind: 'chdir'; folder: string; outcome: Int32Array };

/** The values of a `chdir`'s outcome, which is 0 until the host has tried. */
export const CHDIR = { done: 1, failed: 2, refused: 3 } as const;

const FULL_PIPE_WAIT_MS = 5;

const newSlot = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

export const tellHost = (news: ThreadMessage): void => parentPort?.postMessage(news);

function chdir(path: string): void {
  const outcome = newSlot();
  tellHost({ kind: 'chdir', folder: resolve(path), outcome });
  Atomics.wait(outcome, 0, 0);
  if (outcome[0] === CHDIR.failed) throw new Error(`process.chdir cannot enter ${path}.`);
  if (outcome[0] === CHDIR.refused)
    throw new Error(
      'process.chdir would also move the rules in other threads. Give this rule `cache: false`.',
    );
}

function writeToStderr(bytes: Buffer, _encoding: unknown, done: () => void): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(2, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
      Atomics.wait(newSlot(), 0, 0, FULL_PIPE_WAIT_MS);
    }
  }
  done();
}

function countParsing(parser: { parse: (grammar: string, text: string) => unknown }): void {
  const { parse } = parser;
  const parsed = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  tellHost({ kind: 'parser', parsed });
  parser.parse = (grammar, text) => {
    parsed[0] = (parsed[0] as number) + text.length;
    return parse(grammar, text);
  };
}

/** Gives this thread's `process` what rules expect of a real one. */
export function actAsProcess(): void {
  process.chdir = chdir;
  // A thread's own streams go through the host's event loop, so what it printed last would be lost in a kill.
  // The streams themselves stay, since Node may call on them at any time.
  const direct = new Writable({ write: writeToStderr });
  for (const stream of [process.stdout, process.stderr])
    Object.assign(stream, { write: direct.write.bind(direct), fd: 2 });
  const dlopen = process.dlopen.bind(process);
  process.dlopen = (...args) => {
    dlopen(...args);
    const [addon, file] = args;
    if (/ast-grep[^\\/]*$/.test(file)) countParsing((addon as NodeJS.Module).exports as never);
    else tellHost({ kind: 'addon' });
  };
}
