import { type ChildProcess, fork } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { DebtError, messageOf, plural } from '@nx-debt/core';
import {
  FAULT_DESCRIPTOR,
  type RuleCrash,
  type PolicyTask,
  type Reply,
  type Request,
  type HostStart,
} from './tasks';

interface Waiting {
  /** What the task reads: files, or one policy. */
  places: string[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const living = new Set<ChildProcess>();
const killAll = (): void => living.forEach((child) => child.kill('SIGKILL'));

/**
 * The process in which piscina runs the user's rules. Stopping a thread that is inside a native call, such as
 * the parser's, aborts or hangs its program. A process can be killed at any moment.
 */
export class RuleHost {
  /** Why it takes no more tasks. */
  ended?: Error;
  threads = 1;
  readonly #child: ChildProcess;
  #ruleIds: string[] = [];
  readonly #waiting = new Map<number, Waiting>();
  #lastId = 0;
  readonly #closed: Promise<void>;

  /** The process starts at once, and waits for `setUp`. */
  constructor() {
    // What rules and their libraries print goes to stderr, away from the report.
    const child = (this.#child = fork(join(__dirname, 'rule-host.js'), [String(process.pid)], {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 2, 2, 'ipc', 'pipe'],
    }));
    if (living.size === 0) process.on('exit', killAll);
    living.add(child);
    let fault = '';
    this.#faults?.on('data', (chunk: Buffer) => (fault += chunk.toString())).on('error', () => {});
    this.#closed = new Promise<void>((resolve) => {
      child.on('close', (code, signal) =>
        resolve(this.#fail(this.#explain(fault, signal ?? `exit code ${code}`))),
      );
      // Once it has started, an error only means that it has ended, and 'close' will say why.
      child.on('error', (error) => {
        if (child.pid === undefined)
          resolve(this.#fail(new DebtError(`Cannot start a process for the rules: ${messageOf(error)}`)));
      });
    }).then(() => {
      living.delete(child);
      if (living.size === 0) process.off('exit', killAll);
    });
    child.on('message', (reply: Reply) => this.#answer(reply));
    this.#holdOpen(false);
  }

  setUp(setup: HostStart): void {
    this.#ruleIds = setup.serialized.ruleIds;
    this.#child.send?.(setup);
  }

  run(request: Omit<Request, 'id'>): Promise<unknown> {
    const task = request.task as { paths: string[] } | PolicyTask;
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { places: 'paths' in task ? task.paths : [task.policy.file], resolve, reject });
      this.#holdOpen(true);
      this.#child.send?.({ ...request, id });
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
    const waiting = this.#waiting.get(reply.id);
    this.#waiting.delete(reply.id);
    this.threads = reply.threads;
    if (this.#waiting.size === 0 && !this.ended) this.#holdOpen(false);
    if ('error' in reply)
      waiting?.reject(new DebtError(reply.error, reply.stack ? { cause: reply.stack } : {}));
    else waiting?.resolve(reply.result);
  }

  #explain(written: string, end: string): DebtError {
    if (!written.includes('\n')) {
      const places = [...this.#waiting.values()].flatMap((it) => it.places);
      const others = places.length > 1 ? ` or one of ${plural(places.length - 1, 'other file')}` : '';
      return new DebtError(
        `The process that runs the rules ended with ${end}${places[0] ? `, on ${places[0]}${others}` : ''}.`,
      );
    }
    const { problem, suspects } = JSON.parse(written.slice(0, written.indexOf('\n'))) as RuleCrash;
    const [first, ...others] = suspects.map(({ request, rule, file }) => {
      const places = this.#waiting.get(request)?.places ?? [];
      return { id: this.#ruleIds[rule], path: places[file] ?? places[0] };
    });
    if (!first) return new DebtError(`The process that runs the rules failed outside any rule: ${problem}`);
    const doubts = others.map(
      ({ id, path }) => ` Rule ${id} on ${path} ran beside it, and may be the cause.`,
    );
    return new DebtError(`Rule ${first.id} failed on ${first.path}: ${problem}${doubts.join('')}`);
  }

  #fail(error: Error): void {
    this.ended ??= error;
    for (const { reject } of this.#waiting.values()) reject(this.ended);
    this.#waiting.clear();
  }
}
