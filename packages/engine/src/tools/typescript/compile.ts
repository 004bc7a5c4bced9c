import { join } from 'node:path';
import { spellingsOf } from '../../checkout/spellings';
import type { Checkout } from '../../checkout/tree';
import type { JobContext } from '../job';
import { showLine } from '../programs/program';
import { runCommand, toolError, whereIn } from '../programs/run-command';
import { toolEnv } from '../programs/tool-env';
import type { CheckRequest, ProjectResult } from './protocol';

/** Starts the compiler's process once. */
export async function compile(
  { root, signal }: JobContext,
  checkout: Checkout,
  request: CheckRequest,
  timeoutMs: number,
): Promise<ProjectResult[]> {
  const { tree, folder: cwd } = checkout;
  const names = request.projects.map(({ tsconfig }) => tsconfig);
  const command = {
    line: [process.execPath, join(__dirname, 'typescript-process.js')],
    shown: showLine(['tsc', '--noEmit', '-p', ...names.slice(0, 3), ...(names.length > 3 ? ['...'] : [])]),
    where: whereIn(checkout),
    input: JSON.stringify(request),
    cwd,
    env: toolEnv(cwd, cwd !== root),
    timeoutMs,
    signal,
  };
  const ended = await runCommand(command);
  if (ended.code !== 0 || !ended.stdout.startsWith('['))
    throw toolError(command, `it exited with ${ended.code}`, ended);
  const ownSpelling = spellingsOf(await tree.allFiles());
  return (JSON.parse(ended.stdout) as ProjectResult[]).map(({ findings, read, unparsed, ...rest }) => ({
    ...rest,
    unparsed: unparsed.map(ownSpelling),
    findings: findings.map((it) => ({ ...it, path: ownSpelling(it.path) })),
    read: read.map(ownSpelling),
  }));
}
