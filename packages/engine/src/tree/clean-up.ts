import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What must not outlive this process: a temporary folder, or a tool with all the processes that it started. */
export type Leftover = { folder: string } | { group: number };

export function remove(leftover: Leftover): void {
  if ('folder' in leftover) return rmSync(leftover.folder, { recursive: true, force: true, maxRetries: 5 });
  try {
    // Windows has no process groups.
    process.kill(process.platform === 'win32' ? leftover.group : -leftover.group, 'SIGKILL');
  } catch {
    // It has ended already.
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
  const folder = join(realpathSync(tmpdir()), `nx-debt-${kind}-${Math.random().toString(36).slice(2)}`);
  const forget = cleanUpLater({ folder });
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    forget();
    throw error;
  }
  return { folder, remove: forget };
}
