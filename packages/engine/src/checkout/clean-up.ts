import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, mkdirSync, readdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../system-error';

/** What must not outlive this process: a temporary folder, or a tool with all the processes that it started. */
export type Leftover = { folder: string } | { group: number };

function makeWritable(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) makeWritable(join(folder, entry.name));
}

/** Also takes a file or a link. A tool may have left read-only folders in it, as Go does. */
export function removeFolder(folder: string): void {
  // In Node 23 to 24.12, `rmSync` refuses a link to a folder.
  const stats = attempt(() => lstatSync(folder));
  if (!stats?.isDirectory()) return stats && unlinkSync(folder);
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    makeWritable(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function endGroup(pid: number): void {
  if (process.platform !== 'win32') return void process.kill(-pid, 'SIGKILL');
  // Windows has no process groups, and finds the children only through a parent that still runs.
  process.kill(pid, 0);
  const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  const { status } = spawnSync(taskkill, ['/pid', `${pid}`, '/t', '/f'], { windowsHide: true });
  if (status !== 0) process.kill(pid, 'SIGKILL');
}

export function remove(leftover: Leftover): void {
  try {
    if ('folder' in leftover) removeFolder(leftover.folder);
    else endGroup(leftover.group);
  } catch {
    // The process has ended already. A folder that is still in use is no reason to withhold a report.
  }
}

const leftovers = new Set<Leftover>();
let janitor: ReturnType<typeof startJanitor> | undefined;

const removeAll = (): void => [...leftovers].reverse().forEach(remove);

function spawnJanitor(): ChildProcess {
  const child = spawn(process.execPath, [join(__dirname, 'janitor.js')], {
    cwd: tmpdir(),
    // It needs none of the user's settings, and Node starts faster without them.
    env: { ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['pipe', 'ignore', 'inherit'],
    detached: true,
    windowsHide: true,
  }).on('error', () => {});
  child.stdin?.on('error', () => {});
  return child;
}

/** Tries to remove it in another process. `fs.promises.rm` would cost more time of this one than it frees. */
export function removeAside(leftover: Leftover): Promise<unknown> {
  const child = spawnJanitor();
  child.stdin?.end(`${JSON.stringify([leftover])}\n`);
  return new Promise((resolve) => child.on('close', resolve).on('error', resolve));
}

/** No handler runs when this process is killed, so another one waits for that. */
function startJanitor(): { tell(): void; stop(): void } {
  const child = spawnJanitor();
  child.unref();
  process.on('exit', removeAll);
  return {
    tell: () => void child.stdin?.write(`${JSON.stringify([...leftovers])}\n`),
    stop() {
      process.off('exit', removeAll);
      child.kill('SIGKILL');
    },
  };
}

/** Removes it when the returned function is called, or else when this process ends, however it ends. */
export function cleanUpLater(leftover: Leftover): () => void {
  leftovers.add(leftover);
  (janitor ??= startJanitor()).tell();
  return () => {
    if (!leftovers.has(leftover)) return;
    remove(leftover);
    leftovers.delete(leftover);
    if (leftovers.size > 0) return janitor?.tell();
    janitor?.stop();
    janitor = undefined;
  };
}

/** Makes a private folder that `cleanUpLater` knows of before it exists, so that no kill comes in between. */
export function temporaryFolder(kind: string): { folder: string; remove: () => void } {
  // Only the native call expands a short name of Windows, such as RUNNER~1, as the tools do.
  const folder = join(
    realpathSync.native(tmpdir()),
    `nx-debt-${kind}-${Math.random().toString(36).slice(2)}`,
  );
  const forget = cleanUpLater({ folder });
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    forget();
    throw error;
  }
  return { folder, remove: forget };
}
