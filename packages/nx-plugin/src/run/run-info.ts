import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '@nx-debt/core';
import { DEBT_FOLDER, isFile, readText, writeDebtFile } from '@nx-debt/engine';

/** Nx shows executors neither its arguments nor the plugin, so the hook before the tasks sets this variable. */
export const RUN_VARIABLE = 'NX_DEBT_RUN';

/** What the hook before the tasks tells the executors. */
export interface RunInfo {
  id: string;
  root: string;
  /** The arguments after `nx`. */
  args: string[];
  /** The hooks run in Nx's daemon, where nobody sees what they print. */
  isUnderDaemon: boolean;
}

/** A report as it is printed. */
export interface Printout {
  stdout: string;
  stderr: string;
}

/** What an executor tells the hook after the tasks. That there is a note says that the run was judged. */
export interface Note {
  print?: Printout;
  error?: string;
}

/** Undefined if the plugin's hook has not run. The variable may come from a run in another workspace. */
export function readRunInfo(root: string): RunInfo | undefined {
  const runInfo = JSON.parse(process.env[RUN_VARIABLE] || 'null') as RunInfo | null;
  return runInfo?.root === root ? runInfo : undefined;
}

const notePath = (id: string): string => `runs/${id}.json`;
const errorsPath = (id: string): string => `runs/${id}.errors`;

export function leaveNote({ root, id }: RunInfo, note: Note): void {
  writeDebtFile(root, notePath(id), JSON.stringify(note));
}

/** Tasks may run in several processes. An error's file is named after its text, so each is kept, and once. */
export function leaveError({ root, id }: RunInfo, error: string): void {
  writeDebtFile(root, `${errorsPath(id)}/${createHash('sha256').update(error).digest('hex')}`, error);
}

/** A tool that fails alike in several projects: each error keeps its first line, and what follows is told once. */
function foldErrors(errors: string[]): string[] {
  const parted = errors.map((error) => error.split('\n'));
  return [...groupBy(parted, ([, ...rest]) => rest.join('\n'))].map(([rest, alike]) =>
    [...alike.map(([first]) => first), rest].join('\n').trimEnd(),
  );
}

function takeErrors(root: string, id: string): string[] {
  const folder = join(root, DEBT_FOLDER, errorsPath(id));
  if (!existsSync(folder)) return [];
  const errors = readdirSync(folder).flatMap((name) => readText(join(folder, name)) ?? []);
  rmSync(folder, { recursive: true });
  return foldErrors(errors.sort());
}

export function takeNote(root: string, id: string): Note | undefined {
  const file = join(root, DEBT_FOLDER, notePath(id));
  const note = isFile(file) ? (JSON.parse(readText(file) ?? '') as Note) : undefined;
  if (note) rmSync(file);
  const errors = [...takeErrors(root, id), ...(note?.error === undefined ? [] : [note.error])];
  return errors.length > 0 ? { ...note, error: errors.join('\n\n') } : note;
}
