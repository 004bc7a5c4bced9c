import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '@nx-debt/core';
import { DEBT_FOLDER, writeDebtFile } from '../../files';
import { codeOf, isMissing } from '../../system-error';
import type { FixPlan } from './plan';

export const CHANGED = 'The file changed while it was being fixed.';

/** False if the file is no longer what the plan started from. */
function replace(file: string, temporary: string, before: Buffer, bytes: Buffer): boolean {
  const stats = fs.lstatSync(file);
  if (!stats.isFile()) return false;
  try {
    fs.writeFileSync(temporary, bytes, { mode: 0o600 });
    const own = fs.statSync(temporary);
    if (own.uid !== stats.uid || own.gid !== stats.gid) fs.chownSync(temporary, stats.uid, stats.gid);
    fs.chmodSync(temporary, stats.mode);
    if (!fs.readFileSync(file).equals(before)) return false;
    fs.renameSync(temporary, file);
    return true;
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/**
 * Gives a function that replaces a file by a rename, so that a kill leaves the old content or the new, and says why if it
 * did not. The new content is first written under `.debt`, where git does not see what a kill leaves behind.
 */
export function fileWriter(root: string): (plan: FixPlan & { bytes: Buffer }) => string | undefined {
  const name = `fix-${process.pid}.tmp`;
  let isPrepared = false;
  return ({ path, before, bytes }) => {
    const file = join(root, path);
    const attempt = (temporary: string): string | undefined => {
      if (replace(file, temporary, before, bytes)) return undefined;
      fs.rmSync(temporary, { force: true });
      return CHANGED;
    };
    try {
      fs.accessSync(file, fs.constants.W_OK);
      if (!isPrepared) writeDebtFile(root, name, '');
      isPrepared = true;
      return attempt(join(root, DEBT_FOLDER, name));
    } catch (error) {
      // The file lies on another device.
      if (codeOf(error) === 'EXDEV') return attempt(join(dirname(file), `.${basename(file)}.${name}`));
      return isMissing(error) ? CHANGED : `The file cannot be written: ${messageOf(error)}`;
    }
  };
}
