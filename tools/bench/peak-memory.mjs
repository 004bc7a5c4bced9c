// Runs a command, and prints the most memory that it and its children held at once, in megabytes. Linux only.
import { spawn } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { setInterval } from 'node:timers';

function read(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function family(pid) {
  try {
    const children = readdirSync(`/proc/${pid}/task`).map((task) =>
      read(`/proc/${pid}/task/${task}/children`),
    );
    return [pid, ...(children.join(' ').match(/\d+/g) ?? []).flatMap(family)];
  } catch {
    return [];
  }
}

const [program, ...args] = process.argv.slice(2);
const child = spawn(program, args, { stdio: 'ignore' });
let peak = 0;
setInterval(() => {
  const statuses = family(child.pid).map((pid) => read(`/proc/${pid}/status`));
  const sizes = (name) =>
    statuses.map((it) => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(it)?.[1] ?? 0));
  // Processes share the pages of Node's own binary, so those count once.
  peak = Math.max(peak, sizes('RssAnon').reduce((a, b) => a + b, 0) + Math.max(0, ...sizes('RssFile')));
}, 5).unref();
child.on('exit', () => process.stdout.write(String(peak / 1024)));
