import { type ChildProcess, fork } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { DebtError, messageOf, plural } from '@nx-debt/core';
import { FAULT_DESCRIPTOR, type Fault, type PolicyTask, type Reply, type Request, type Setup } from './tasks';

interface Waiting {
  /** What the task reads: files, or one policy. */
  places: string[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * One process that runs the user's rules. A thread would start no faster, and stopping one that is inside a
 * native call, such as the parser's, aborts the whole program. A process can be killed at any moment.
 */
export class Worker {
  /** Why it takes no more tasks. */
  ended?: Error;
  readonly #child: ChildProcess;
  #ruleIds: string[] = [];
  readonly #waiting: Waiting[] = [];
  readonly #closed: Promise<void>;

  /** The process starts at once, and waits for `setUp`. */
  constructor(env?: NodeJS.ProcessEnv) {
    // What rules and their libraries print goes to stderr, away from the report.
    const child = (this.#child = fork(join(__dirname, 'rule-process.js'), [String(process.pid)], {
      env,
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 2, 2, 'ipc', 'pipe'],
    }));
    let fault = '';
    this.#faults?.on('data', (chunk: Buffer) => (fault += chunk.toString())).on('error', () => {});
    this.#closed = new Promise((resolve) => {
      child.on('close', (code, signal) =>
        resolve(this.#fail(this.#explain(fault, signal ?? `exit code ${code}`))),
      );
      // Once it has started, an error only means that it has ended, and 'close' will say why.
      child.on('error', (error) => {
        if (child.pid === undefined)
          resolve(this.#fail(new DebtError(`Cannot start a process for the rules: ${messageOf(error)}`)));
      });
    });
    child.on('message', (reply: Reply) => this.#answer(reply));
    this.#holdOpen(false);
  }

  setUp(setup: Setup): void {
    this.#ruleIds = setup.serialized.ruleIds;
    this.#child.send?.(setup);
  }

  /** How many tasks it has not answered yet. */
  get load(): number {
    return this.#waiting.length;
  }

  run(request: Request): Promise<unknown> {
    const task = request.task as { paths: string[] } | PolicyTask;
    return new Promise((resolve, reject) => {
      this.#waiting.push({ places: 'paths' in task ? task.paths : [task.policy.file], resolve, reject });
      this.#holdOpen(true);
      this.#child.send?.(request);
    });
  }

  /** Resolves once the process is gone. */
  kill(): Promise<void> {
    this.#fail(new DebtError('The rules were stopped.'));
    this.#holdOpen(true);
    this.#child.kill('SIGKILL');
    return this.#closed;
  }

  get #faults(): Socket | undefined {
    return this.#child.stdio?.[FAULT_DESCRIPTOR] as Socket | undefined;
  }

  /** An idle process must not keep a program alive that has nothing else to do. */
  #holdOpen(holds: boolean): void {
    for (const handle of [this.#child, this.#child.channel, this.#faults])
      handle?.[holds ? 'ref' : 'unref']();
  }

  #answer(reply: Reply): void {
    const waiting = this.#waiting.shift();
    if (this.load === 0 && !this.ended) this.#holdOpen(false);
    if ('error' in reply)
      waiting?.reject(new DebtError(reply.error, reply.stack ? { cause: reply.stack } : {}));
    else waiting?.resolve(reply.result);
  }

  #explain(written: string, end: string): DebtError {
    const places = this.#waiting[0]?.places ?? [];
    if (!written.includes('\n')) {
      const others = places.length > 1 ? ` or one of ${plural(places.length - 1, 'other file')}` : '';
      return new DebtError(
        `The process that runs the rules ended with ${end}${places[0] ? `, on ${places[0]}${others}` : ''}.`,
      );
    }
    const { problem, at } = JSON.parse(written.slice(0, written.indexOf('\n'))) as Fault;
    return new DebtError(
      at
        ? `Rule ${this.#ruleIds[at.rule]} failed on ${places[at.file] ?? places[0]}: ${problem}`
        : `The process that runs the rules failed outside any rule: ${problem}`,
    );
  }

  #fail(error: Error): void {
    this.ended ??= error;
    for (const { reject } of this.#waiting.splice(0)) reject(this.ended);
  }
}
