import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DebtError, messageOf } from '@nx-debt/core';
import { DEBT_FOLDER, writeDebtFile } from '../../files';
import { codeOf, isMissing } from '../../system-error';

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
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/**
 * Gives a function that replaces a file by a rename, so that a kill leaves the old content or the new. It returns false
 * if the file has changed. The new content is first written under `.debt`, where git does not see what a kill leaves behind.
 */
export function fileWriter(root: string): (path: string, before: Buffer, bytes: Buffer) => boolean {
  const name = `fix-${process.pid}.tmp`;
  let isPrepared = false;
  return (path, before, bytes) => {
    const file = join(root, path);
    try {
      fs.accessSync(file, fs.constants.W_OK);
      if (!isPrepared) writeDebtFile(root, name, '');
      isPrepared = true;
      try {
        return replace(file, join(root, DEBT_FOLDER, name), before, bytes);
      } catch (error) {
        if (codeOf(error) !== 'EXDEV') throw error;
        // The file lies on another device.
        return replace(file, join(dirname(file), `.${basename(file)}.${name}`), before, bytes);
      }
    } catch (error) {
      if (isMissing(error)) return false;
      throw new DebtError(`Cannot write ${path}: ${messageOf(error)}.`, { cause: error });
    }
  };
}
