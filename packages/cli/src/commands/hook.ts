import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { DebtError } from '@nx-debt/core';
import {
  type CompareOptions,
  DEBT_FOLDER,
  compare,
  findRoot,
  readText,
  writeDebtFile,
} from '@nx-debt/engine';
import { renderForAssistant } from '@nx-debt/report';
import { createHost } from '../host';
import { print, tellWarnings } from '../terminal/print';

const MAX_BLOCKS = 3;

interface StopEvent {
  session_id?: unknown;
  cwd?: unknown;
  /** A hook has already kept the assistant working since its user last spoke. */
  stop_hook_active?: unknown;
}

async function readEvent(): Promise<StopEvent> {
  const event = process.stdin.isTTY ? undefined : await json(process.stdin).catch(() => undefined);
  if (typeof event === 'object' && event !== null && !Array.isArray(event)) return event;
  throw new DebtError(
    "`nx-debt hook` reads a coding assistant's Stop event as JSON on stdin, and got none. By hand, run `nx-debt compare`.",
  );
}

/** The event follows the assistant, as into a linked worktree. A command may have entered a workspace below that folder. */
function folderOf({ cwd }: StopEvent, { config }: CompareOptions): string | undefined {
  if (typeof cwd !== 'string' || config !== undefined) return undefined;
  const found = findRoot({ cwd });
  return found.config || found.isNx ? cwd : undefined;
}

const answer = (fields: object): Promise<void> => print(`${JSON.stringify(fields)}\n`);

/** Keeps a coding assistant working while the gate fails. `main` answers for any error. */
export async function hook(options: CompareOptions): Promise<void> {
  const event = await readEvent();
  const cwd = folderOf(event, options);
  const { root } = findRoot({ ...options, cwd });
  const result = await compare({ ...options, cwd }, createHost());
  tellWarnings(result);

  // It counts the session's failed stops in a row.
  const name = `sessions/${createHash('sha256').update(String(event.session_id)).digest('hex')}`;
  const file = join(root, DEBT_FOLDER, name);
  if (result.gate.passed) return rmSync(file, { force: true });
  const earlier = Number(readText(file)) || 0;
  const startsAgain = earlier > MAX_BLOCKS && event.stop_hook_active !== true;
  const stops = startsAgain ? 1 : earlier + 1;
  writeDebtFile(root, name, String(stops));
  if (stops <= MAX_BLOCKS)
    return answer({ decision: 'block', reason: await renderForAssistant(result, root) });
  return answer({
    systemMessage: `The debt gate still fails after ${MAX_BLOCKS} tries. \`nx-debt compare\` shows why.`,
  });
}
