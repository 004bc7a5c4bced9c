import { spawn } from 'node:child_process';
import { tell } from './print';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** Opens a file in the user's browser, without waiting for it. */
export function openPage(file: string): Promise<void> {
  return new Promise((resolve) => {
    spawn(OPENERS[process.platform] ?? 'xdg-open', [file], { stdio: 'ignore', detached: true })
      .on('spawn', resolve)
      .on('error', () => resolve(tell('Warning: no browser could be started. Open the dashboard yourself.')))
      .unref();
  });
}
