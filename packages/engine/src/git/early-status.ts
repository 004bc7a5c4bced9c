// A run waits longest for `git status`, so a command starts that before it loads its code. This file must load little.
import { execFile } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gitEnvironment, indexTime, withSettings } from './settings';

export const STATUS: string[] =
  'status --porcelain=v2 -z --branch --no-ahead-behind --no-renames -uall --ignore-submodules -- .'.split(
    ' ',
  );

interface EarlyStatus {
  root: string;
  /** The clock and the index's time when git started. */
  times: [clock: number, index?: number];
  /** Undefined if git failed. It is then asked again, and can explain. */
  fields: Promise<string[] | undefined>;
}

let early: EarlyStatus | undefined;

/** It serves the first listing, if the workspace is this folder and the top of its repository. */
export function askStatusEarly(): void {
  try {
    const root = realpathSync.native('.');
    const gitDir = join(root, '.git');
    if (!statSync(join(gitDir, 'HEAD')).isFile()) return;
    const env = gitEnvironment(root, gitDir);
    const times: EarlyStatus['times'] = [Date.now(), indexTime({ env, gitDir })];
    const options = { env, maxBuffer: Infinity, windowsHide: true };
    const fields: EarlyStatus['fields'] = new Promise((resolve) =>
      execFile('git', withSettings(STATUS), options, (error, text) =>
        resolve(error ? undefined : text.split('\0').slice(0, -1)),
      ),
    );
    early = { root, times, fields };
  } catch {
    // The listing asks for itself.
  }
}

export function takeEarlyStatus(root: string): EarlyStatus | undefined {
  const taken = early;
  early = undefined;
  return taken?.root === root ? taken : undefined;
}
