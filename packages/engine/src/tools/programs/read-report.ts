import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Report, messageOf } from '@nx-debt/core';
import type { Program } from './program';
import { type Command, type Ended, toolError } from './run-command';

/** A shell exits with this or more for a program that it could not start, or that was killed. */
const NOT_RUN = 126;

/** An exit code of 1 may mean findings or a broken config, so only a report counts. */
export async function readReport(program: Program, command: Command, ended: Ended): Promise<Report> {
  try {
    if (ended.code >= NOT_RUN) throw new Error(`it exited with ${ended.code}`);
    const isSilent = `${ended.stdout}${ended.stderr}`.trim() === '';
    if (program.failsWhenClean && ended.code === 1 && isSilent) return { findings: [] };
    if (command.line.includes(program.allowEmpty ?? '\0') && ended.code === 0 && isSilent)
      return { findings: [], files: [] };
    const report = await program.read(ended);
    if (ended.code !== 0 && report.findings.length === 0)
      throw new Error(`it exited with ${ended.code}, and reported no finding`);
    return report;
  } catch (error) {
    throw toolError(command, messageOf(error).replace(/\.$/, ''), ended);
  }
}

/** A named tool's command line for another revision, which may lack what it names. Undefined if it lacks all of it. */
export function lineForRevision(
  { line, allowEmpty }: { line: string[]; allowEmpty?: string },
  todaysFolder: string,
  cwd: string,
): string[] | undefined {
  if (!allowEmpty) return line;
  const paths = line
    .slice(2)
    .filter(
      (arg, index) =>
        !/^(-c|--config|--ignore|--tsconfig)/.test(line[index + 1] ?? '') &&
        existsSync(resolve(todaysFolder, arg)),
    );
  const lacking = paths.filter((path) => !existsSync(resolve(cwd, path)));
  if (lacking.length > 0 && lacking.length === paths.length) return undefined;
  return [...line.filter((arg) => !lacking.includes(arg)), allowEmpty];
}
