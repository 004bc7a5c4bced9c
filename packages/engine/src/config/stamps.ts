import { readFileSync, readdirSync, statSync } from 'node:fs';
import { byText, decode, hashBytes, hashText } from '@nx-debt/core';
import { DEBT_FOLDER, pathFrom } from '../files';
import { isMissing } from '../system-error';
import type { Input } from './observe/observer';

/** The stamp of an input whose value no later run can compare. */
export const UNKNOWN = '?';

/** Hashes the decoded text, so that a checkout with other line ends has the same rules. */
export function stampBytes(bytes: Buffer): { text: string; stamp: string } {
  const text = decode(bytes);
  return { text: text ?? '', stamp: text === null ? hashBytes(bytes) : hashText(text) };
}

function stampPath({ kind, name }: Input): string {
  try {
    const stats = statSync(name);
    if (stats.isFile()) return stampBytes(readFileSync(name)).stamp;
    if (!stats.isDirectory()) return UNKNOWN;
    if (kind === 'file') return 'folder';
    const entries = readdirSync(name, { withFileTypes: true }).filter((it) => it.name !== DEBT_FOLDER);
    const names = entries.map((it) => `${it.name}${it.isDirectory() ? '/' : it.isFile() ? '' : '@'}`);
    return hashText(names.sort(byText).join('\0'));
  } catch (error) {
    return isMissing(error) ? '' : UNKNOWN;
  }
}

/** An input's present value, or a hash of it. It is the same on every machine where the input is. */
export function stampOf(input: Input, root: string): string {
  const { kind, name } = input;
  if (kind === 'unhashable') return UNKNOWN;
  if (kind === 'env') return JSON.stringify(process.env[name] ?? null);
  if (kind !== 'process') return stampPath(input);
  return name === 'cwd' ? pathFrom(root, process.cwd()) : JSON.stringify(Reflect.get(process, name));
}
