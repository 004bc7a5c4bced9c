// Starting the rules' host is most of a small check. So the library's calls in one jest worker share one rule thread,
// for as long as their configs are plain data. Any other config gets a real host, as does every run of the CLI.
const childProcess = require('node:child_process');
const { EventEmitter } = require('node:events');
const { basename, dirname, join } = require('node:path');
const { setImmediate } = require('node:timers');
const { deserialize, serialize } = require('node:v8');
const { Piscina } = require('piscina');
const { readBatch } = require('../../packages/engine/src/scan/worker/read-batch.ts');

const { fork } = childProcess;
let thread;
let last = Promise.resolve();
/** The first message of the host whose rules the thread has. */
let loaded;

/** Code can leave state behind, and only a real host can enter a folder or stop a rule. */
const isPlain = ({ serialized, folder }) =>
  !folder &&
  !JSON.stringify(serialized).includes('ruleTimeoutMs') &&
  serialized.layers.every(({ parts }) => parts.every(({ module = '' }) => !/\.[cm]?[jt]s$/.test(module)));

function runShared(filename, start, request) {
  thread ??= new Piscina({ filename, name: 'run', minThreads: 1, maxThreads: 1, idleTimeout: Infinity });
  return (last = last.then(async () => {
    if (loaded !== start) await thread.run((loaded = start), { name: 'setUp' });
    const task = request.name === 'scanDisk' ? readBatch(request.task) : request.task;
    return { ...(task && (await thread.run({ ...request, task }))), id: request.id, threads: 1 };
  }));
}

/** Looks like the host's process, and becomes one at the first task that needs it. */
class Host extends EventEmitter {
  #args;
  #start;
  #real;
  stdio = [null, null, null, null, Object.assign(new EventEmitter(), { ref() {}, unref() {} })];

  constructor(args) {
    super();
    this.#args = args;
  }

  send(message) {
    const [file] = this.#args;
    if (!this.#start) this.#start = message;
    else if (isPlain(this.#start)) {
      // As with a real message, the sender may reuse its buffer at once.
      const copy = deserialize(serialize(message));
      runShared(join(dirname(file), 'rule-thread.js'), this.#start, copy).then((it) =>
        this.emit('message', it),
      );
    } else (this.#real ??= this.#fork()).send(message);
  }

  #fork() {
    const real = fork(...this.#args);
    for (const event of ['message', 'close', 'error']) real.on(event, (...args) => this.emit(event, ...args));
    real.stdio[4].on('data', (chunk) => this.stdio[4].emit('data', chunk)).on('error', () => {});
    real.send(this.#start);
    return real;
  }

  get pid() {
    return this.#real?.pid;
  }

  kill(signal) {
    if (this.#real) this.#real.kill(signal);
    else setImmediate(() => this.emit('close', null, signal));
  }

  ref() {}
  unref() {}
}

childProcess.fork = (...args) => (basename(args[0]) === 'rule-host.js' ? new Host(args) : fork(...args));
