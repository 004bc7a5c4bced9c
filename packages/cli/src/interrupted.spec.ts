import { readdirSync } from 'node:fs';
import { Folder, built, matchRule, repository, start } from '@nx-debt/testing';
import { eventually, stillRunning } from '../../../tools/testing/eventually';

const CLI = built('nx-debt.js');

let group;

afterEach(() => {
  try {
    process.kill(-group, 'SIGKILL');
  } catch {
    // Nothing was left.
  }
});

/** Starts a command on a rule that never returns, and that no limit stops during the test. */
function startEndless([command, ...args], { options = '', preload = '' } = {}) {
  const [temporary, pids] = [new Folder(), new Folder()];
  const notePid = `fs.writeFileSync(${JSON.stringify(pids.root)} + '/' + process.pid, '')`;
  const folder = repository({
    'debt.config.mjs': `import fs from 'node:fs'; export default { limits: { ruleTimeoutMs: 1000000 },
      fileRules: [${matchRule('R', `() => { ${notePid}; for (;;); }`, options)}] };`,
    'preload.cjs': `const fs = require('node:fs'), notePid = () => ${notePid}; ${preload}`,
    'a.ts': '',
  });
  const running = start(command, args, folder.root, {
    TMPDIR: temporary.root,
    NODE_OPTIONS: `--require ${JSON.stringify(folder.path('preload.cjs'))}`,
  });
  group = running.child.pid;
  const workers = () => stillRunning(readdirSync(pids.root));
  return {
    ...running,
    folder,
    trees: () => readdirSync(temporary.root),
    noted: () => readdirSync(pids.root),
    started: () => eventually(() => expect(workers()).not.toEqual([])),
    leftNoProcess: () => eventually(() => expect(workers()).toEqual([])),
  };
}

describe('while a tree rule runs on a temporary tree', () => {
  async function startCompare() {
    const running = startEndless([process.execPath, CLI, 'compare', '--no-cache'], {
      options: 'cache: false,',
    });
    await running.started();
    await eventually(() => expect(running.trees()).toHaveLength(1));
    return running;
  }

  it('Ctrl-C leaves no process and no tree', async () => {
    const { child, ended, trees, leftNoProcess } = await startCompare();
    process.kill(-child.pid, 'SIGINT');
    expect(await ended).toMatchObject({ status: 2, output: 'Interrupted by SIGINT.\n' });
    expect(trees()).toEqual([]);
    await leftNoProcess();
  });

  it('a kill leaves none either', async () => {
    const { child, ended, trees, leftNoProcess } = await startCompare();
    child.kill('SIGKILL');
    await ended;
    expect(trees()).toEqual([]);
    await leftNoProcess();
  });
});

it('a kill ends a worker that has its task but is still starting', async () => {
  // The command dies once it has sent a task, and the worker's own code loads only after that.
  // A worker may get to its task before it hears that the channel has closed; this one always does.
  const preload = `const processes = require('node:child_process'), { fork } = processes;
    process.env.COMMAND_PID ??= process.pid;
    processes.fork = (...args) => {
      const child = fork(...args), send = child.send.bind(child);
      child.send = (message) => send(message, () => message.task && process.kill(process.pid, 'SIGKILL'));
      return child;
    };
    const { emit } = process;
    process.emit = (event, ...args) => event !== 'disconnect' && emit.call(process, event, ...args);
    if (process.send) for (notePid(); process.ppid === Number(process.env.COMMAND_PID); );`;
  const { ended, noted, leftNoProcess } = startEndless([process.execPath, CLI, 'check'], { preload });
  await eventually(() => expect(noted()).toHaveLength(1));
  await leftNoProcess();
  expect(await ended).toMatchObject({ status: null, output: '' });
});

it('a kill ends the workers also while nobody reaps the command', async () => {
  const script = '"$@" & echo $! > command.pid; exec sleep 1000';
  const { folder, started, leftNoProcess } = startEndless([
    'sh',
    '-c',
    script,
    'sh',
    process.execPath,
    CLI,
    'check',
  ]);
  await started();
  process.kill(Number(folder.read('command.pid')), 'SIGKILL');
  await leftNoProcess();
});

it('says why a thread fails to start', async () => {
  const preload = `if (!require('node:worker_threads').isMainThread) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    throw new Error('No thread.');
  }`;
  const { child, ended, noted } = startEndless([process.execPath, CLI, 'check'], { preload });
  await eventually(() => expect(child.exitCode ?? noted()[0]).toBeDefined());
  expect(noted()).toEqual([]);
  expect(await ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/outside any rule: No thread/),
  });
});

it.each(['tree', 'merge'])('a kill just as the folder for a %s is made does not leave it', async (kind) => {
  const preload = `for (const name of ['mkdirSync', 'mkdtempSync']) {
    const make = fs[name];
    fs[name] = (path, ...rest) => {
      const made = make(path, ...rest);
      if (path.includes('nx-debt-${kind}-')) process.kill(process.pid, 'SIGKILL');
      return made;
    };
  }`;
  // Two branches that have merged each other have two merge bases.
  const script = `git switch -qc work && git commit -qm one --allow-empty && git switch -q main &&
    git commit -qm two --allow-empty && git merge -q --no-edit work && git switch -q work &&
    git merge -q --no-edit main~1 && exec "$@"`;
  const command = ['sh', '-c', script, 'sh', process.execPath, CLI, 'compare', '--no-cache'];
  const { ended, trees } = startEndless(command, { options: 'cache: false,', preload });
  expect(await ended).toMatchObject({ status: null, stderr: '' });
  expect(trees()).toEqual([]);
});
