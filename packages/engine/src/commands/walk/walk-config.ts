import { exec, execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { DebtError, type WalkConfig, messageOf } from '@nx-debt/core';
import { type Commit, LOG, parseLog } from '../../git/log';
import type { Repository } from '../../git/repository';
import { unknownRevision } from '../../git/revisions';
import { askGit } from '../../git/ask-git';
import { asLines } from '../../git/stream-git';
import { withSettings } from '../../git/settings';

// debt-collector splits `gitCommand` into git's arguments, and a shell would take its formats and globs for its own
// syntax. Other commands need a shell, for their pipes and quotes. Both kinds must work.

/** Text in quotes; or an unquoted format up to its last placeholder, and the rest of that word. */
const FORMAT = /'[^']*'|"[^"]*"|(?<!\S)(--[a-z]+=[^\s'"`$\\]*%(?:\([^\s'"`$\\)]*\)|\w+))([^\s'"`$\\]*)/g;

function replaceFormats(command: string, replace: (format: string) => string): string {
  return command.replace(FORMAT, (match: string, format: string | undefined, rest: string, at: number) => {
    if (format === undefined) return match;
    // In `--format=%H|head`, and in `$(git log --format=%H)`, the rest is for the shell.
    const after = command.slice(at + format.length);
    const isForShell = /^[|;&>]+\s*[\w./]/.test(after) || (after.startsWith(')') && command.includes('$('));
    return isForShell ? replace(format) + rest : replace(match);
  });
}

/** Git's arguments if the command needs no shell, and else the line for one. */
export function parseGitCommand(command: string): string[] | string {
  const [program, ...args] = command.trim().split(/\s+/);
  const needsShell = program !== 'git' || /['"`$\\|;&<>\n]/.test(replaceFormats(command.trim(), () => ''));
  return needsShell ? replaceFormats(command, (format) => `"${format}"`) : args;
}

async function runWalkConfig(
  repository: Repository,
  file: string,
  { gitCommand = '', parser }: WalkConfig,
): Promise<{ ref: string; name?: string }[]> {
  const fail = (key: string, problem: string): never => {
    throw new DebtError(`${file}: walkConfig.${key} ${problem}`);
  };
  const command = parseGitCommand(gitCommand);
  const settings = { cwd: repository.root, env: repository.env, maxBuffer: 2 ** 28 };
  const { stdout } = await (
    typeof command === 'string'
      ? promisify(exec)(command, settings)
      : promisify(execFile)('git', withSettings(command), settings)
  ).catch((error: unknown) => fail('gitCommand', `failed. ${messageOf(error).trim()}`));
  const listed: unknown = await (async () =>
    parser ? parser(stdout.trimEnd()) : stdout.split('\n'))().catch((error: unknown) =>
    fail('parser', `failed: ${messageOf(error)}`),
  );
  if (!Array.isArray(listed)) return fail('parser', 'must return a list of revisions.');
  const revisions = (listed as (string | { hash?: unknown; name?: string } | null)[]).flatMap((item) => {
    const { hash, name } = typeof item === 'string' ? { hash: item, name: undefined } : (item ?? {});
    if (typeof hash !== 'string')
      return fail('parser', `must give strings or { hash, name }, and gave ${JSON.stringify(item)}.`);
    return hash.trim() === '' ? [] : { ref: hash.trim(), name };
  });
  return revisions.length > 0 ? revisions : fail('gitCommand', 'lists no revision.');
}

/** The first `count` revisions that a `walkConfig` lists, newest first. */
export async function fromWalkConfig(
  repository: Repository,
  file: string,
  config: WalkConfig,
  count: number,
): Promise<Commit[]> {
  const listed = (await runWalkConfig(repository, file, config)).slice(0, count);
  const names = listed.map(({ ref }) => `${ref.replaceAll('\n', ' ')}^{commit}`);
  const hashes = (
    await askGit(repository, ['cat-file', '--batch-check=%(objectname)'], asLines(names))
  ).split('\n');
  const unknown = listed[hashes.findIndex((line) => !/^\w+$/.test(line))];
  if (unknown)
    throw new DebtError(`${file}: walkConfig: ${unknownRevision(repository, unknown.ref).message}`);

  // History decides on the order: a list may be sorted by name, and its dates may be anything.
  const history = parseLog(await askGit(repository, [...LOG, '--date-order', '--stdin'], asLines(hashes)));
  const places = new Map(history.map(({ hash }, index) => [hash, index]));
  return listed
    .map(({ ref, name }, index) => {
      const commit = history[places.get(hashes[index] as string) as number] as Commit;
      return { ...commit, name: String(name ?? (ref === commit.hash ? commit.name : ref)) };
    })
    .sort((a, b) => (places.get(a.hash) as number) - (places.get(b.hash) as number));
}
