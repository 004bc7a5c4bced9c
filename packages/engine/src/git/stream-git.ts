import { spawn } from 'node:child_process';
import { DebtError, messageOf } from '@nx-debt/core';
import { codeOf } from '../system-error';
import type { Repository } from './repository';
import { withSettings } from './settings';

export class NoGitError extends DebtError {
  constructor() {
    super('git is not installed, or not on the PATH. It is needed to read other revisions.');
  }
}

export const gitFailure = (args: string[], cause: unknown): DebtError =>
  new DebtError(
    `git ${args.find((arg) => /^[a-z-]+$/.test(arg) && arg[0] !== '-')} failed: ${messageOf(cause).trim()}`,
  );

/** Runs git and yields its output as it comes. Git waits while the reader is busy, and ends when it stops. */
export async function* streamGit(repository: Repository, args: string[], input = ''): AsyncGenerator<Buffer> {
  const child = spawn('git', withSettings(args), {
    cwd: repository.root,
    env: repository.env,
    windowsHide: true,
  });
  const ended = new Promise<number | null | Error>((resolve) =>
    child.on('error', resolve).on('close', resolve),
  );
  if (child.pid === undefined) {
    const error = await ended;
    throw codeOf(error) === 'ENOENT' ? new NoGitError() : gitFailure(args, error);
  }
  let stderr = '';
  child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
  // If git ends before it has read everything, its exit code tells why.
  child.stdin.on('error', () => {}).end(input);
  try {
    yield* child.stdout;
    const code = await ended;
    if (code !== 0) throw gitFailure(args, stderr || `it ended with ${child.signalCode ?? String(code)}`);
  } finally {
    child.kill();
  }
}

async function wholeText(stream: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

/**
 * The fields of a `-z` listing that a warm run waits for. Other commands go through `askGit`, but simple-git takes
 * 26 ms to load, and waits 50 ms after a command that prints nothing.
 */
export async function gitFields(repository: Repository, args: string[], input?: string): Promise<string[]> {
  return (await wholeText(streamGit(repository, args, input))).split('\0').slice(0, -1);
}

export async function needRecentGit(repository: Repository): Promise<void> {
  // Without any git, a check still works.
  const answer = await wholeText(streamGit(repository, ['version'])).catch(() => '');
  const [version, major, minor] = /(\d+)\.(\d+)/.exec(answer) ?? [];
  if (Number(major) * 1000 + Number(minor) < 2038)
    throw new DebtError(`nx-debt needs git 2.38 or later, and this is ${version}. Upgrade git.`);
}

export const asLines = (items: string[]): string => items.map((item) => `${item}\n`).join('');
