import { existsSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Report } from '@nx-debt/core';
import { pathFrom } from '../../files';
import { spellingsOf } from '../../checkout/spellings';
import type { Checkout } from '../../checkout/tree';
import type { JobContext } from '../job';
import { assertNoFixKey, judgedFiles } from './ask-program';
import { locateFindings } from './locate-findings';
import type { Program } from './program';
import { lineForRevision, readReport } from './read-report';
import { runCommand, toolError, whereIn } from './run-command';
import { toolEnv } from './tool-env';

/** One start of a program. */
export interface Start {
  program: Program;
  /** From the root. */
  cwd: string;
  /** The files or folders that it is narrowed to, from there. */
  paths?: string[];
  timeoutMs: number;
}

/** An absolute path into the workspace would lead the tool out of the copy. Installed packages stay where they are. */
function movedTo(checkout: string, root: string, arg: string): string {
  const [, flag = '', path = ''] = /^(--[\w-]+=)?(.*)$/s.exec(arg) ?? [];
  const isOwn = (path + sep).startsWith(root + sep) && !path.slice(root.length).includes('node_modules');
  return isOwn ? flag + checkout + path.slice(root.length) : arg;
}

/** Runs a program on a tree. The report has only findings in the revision's files, with their paths from the root. */
export async function runProgram(
  { root, workTree, settingsFrom, signal }: JobContext,
  place: Checkout,
  start: Start,
): Promise<Report> {
  const { program, paths, timeoutMs } = start;
  const { source } = place.tree;
  const checkout = place.folder;
  const cwd = join(checkout, start.cwd);
  const isTemporary = checkout !== root;
  const whole = program.line(paths);
  const mayLackFiles = !source.isWorkTree || settingsFrom.isBase || paths !== undefined;
  const line = mayLackFiles
    ? lineForRevision({ ...program, line: whole }, join(settingsFrom.folder, start.cwd), cwd)
    : whole;
  if (!line) return { findings: [], files: [] };
  const command = {
    shown: program.shown,
    line: line.map((arg) => movedTo(checkout, root, arg)),
    where: whereIn(place, start.cwd),
    cwd,
    env: toolEnv(cwd, isTemporary),
    timeoutMs,
    signal,
  };
  await assertNoFixKey(program, command, place.tree, checkout);
  const ended = await runCommand(command);
  const { findings, files, trouble, columns } = await readReport(program, command, ended);

  const judged = files ?? (await judgedFiles(program, command));

  // Some tools spell paths from the folder that they were told to scan.
  const scanned = program
    .line()
    .slice(1)
    .map((arg) => resolve(cwd, movedTo(checkout, root, arg)))
    .filter((it) => existsSync(it) && statSync(it).isDirectory());
  const ownSpelling = spellingsOf(source.entries);
  const has = (path: string): boolean => source.entries.has(ownSpelling(path));
  const isOfOtherTree = (file: string): boolean => isTemporary && workTree.entries.has(pathFrom(root, file));
  const bases = [cwd, ...scanned, checkout];
  const { byPath, lost, astray } = locateFindings({ has, isOfOtherTree, checkout, bases }, findings);
  if (astray)
    throw toolError(
      command,
      `it judged ${astray} in the work tree instead. Give it paths from the folder in which it starts`,
    );
  if (lost && byPath.size === 0) throw toolError(command, `it reported ${lost}`, ended);
  const unread = program.whyUnread?.(ended, { findings }, (it) => has(pathFrom(checkout, resolve(cwd, it))));
  if (unread) throw toolError(command, unread, ended);

  return {
    findings: [...byPath].flatMap(([path, list]) =>
      list.map((it) => ({ ...it, path: ownSpelling(path), otherPath: undefined })),
    ),
    files: judged?.map((file) => ownSpelling(pathFrom(checkout, resolve(cwd, file)))).filter(has),
    trouble,
    warning: lost && `${program.name} reported ${lost}.`,
    // A named tool says what it judged, and its exit code tells only how severe the findings are.
    exitCode: judged ? undefined : ended.code,
    columns,
  };
}
