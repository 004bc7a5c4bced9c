import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { DebtError, type WalkConfig, lastSet, messageOf } from '@nx-debt/core';
import type { Repository } from '../git/repository';
import { askGit, lookUp, unknownRevision } from '../git/revisions';
import { asLines, runGit } from '../git/run-git';
import type { WalkOptions } from '../options';
import type { Workspace } from '../workspace/workspace';

export interface Commit {
  hash: string;
  tree: string;
  name: string;
  subject: string;
  /** When it was committed: when it became part of this history. */
  date: string;
  tags: string[];
}

const DEFAULT_COUNT = 10;
const DAY_MS = 86_400_000;
const LOG = [
  'log',
  '-z',
  '--no-show-signature',
  '--decorate=short',
  '--decorate-refs=refs/tags/',
  '--format=%H%n%T%n%ct%n%D%n%s',
];

const parseLog = (output: string): Commit[] =>
  output
    .split('\0')
    .filter(Boolean)
    .map((record) => {
      const [hash = '', tree = '', time, refs = '', subject = ''] = record.split('\n');
      const tags = refs
        .split(', ')
        .filter((ref) => ref.startsWith('tag: '))
        .map((ref) => ref.slice('tag: '.length));
      return {
        hash,
        tree,
        name: hash.slice(0, 8),
        subject,
        date: new Date(Number(time) * 1000).toISOString(),
        tags,
      };
    });

/** The name of the period that a date lies in, in UTC. A week is named after its Monday. */
const PERIODS = {
  day: (date: string): string => date.slice(0, 10),
  week: (date: string): string =>
    new Date(Date.parse(date) - ((new Date(date).getUTCDay() + 6) % 7) * DAY_MS).toISOString().slice(0, 10),
  month: (date: string): string => date.slice(0, 7),
};

/** The last commit of each period. Both lists are newest first. */
function byPeriod(commits: Commit[], periodOf: (date: string) => string): Commit[] {
  const chosen: Commit[] = [];
  for (const commit of commits) {
    const [name, previous] = [periodOf(commit.date), chosen.at(-1)?.name];
    if (previous === undefined || name < previous) chosen.push({ ...commit, name });
  }
  return chosen;
}

async function alongFirstParents(
  repository: Repository,
  by: WalkOptions['by'],
  count: number,
): Promise<Commit[]> {
  if (!(await lookUp(repository, 'HEAD')))
    throw new DebtError('There is nothing to walk: this repository has no commit yet.');
  const commits = parseLog(
    await askGit(repository, [
      ...LOG,
      '--first-parent',
      ...(by === 'commit' ? [`--max-count=${count}`] : []),
      'HEAD',
      '--',
    ]),
  );
  if (by === 'commit') return commits;
  const tagged = commits.flatMap((commit) => (commit.tags[0] ? { ...commit, name: commit.tags[0] } : []));
  if (by === 'tag' && tagged.length === 0) {
    throw new DebtError(
      'No tag lies on the first parents of HEAD. Fetch the tags, or use --by week, month or commit.',
    );
  }
  return (
    by === 'tag' || (by === undefined && tagged.length > 0)
      ? tagged
      : byPeriod(commits, PERIODS[by ?? 'week'])
  ).slice(0, count);
}

async function runWalkConfig(
  repository: Repository,
  file: string,
  { gitCommand = '', parser }: WalkConfig,
): Promise<{ ref: string; name?: string }[]> {
  const fail = (key: string, problem: string): never => {
    throw new DebtError(`${file}: walkConfig.${key} ${problem}`);
  };
  const { stdout } = await promisify(exec)(gitCommand, {
    cwd: repository.root,
    env: repository.env,
    maxBuffer: 2 ** 28,
  }).catch((error: unknown) => fail('gitCommand', `failed. ${messageOf(error).trim()}`));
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

async function fromWalkConfig(
  repository: Repository,
  file: string,
  config: WalkConfig,
  count: number,
): Promise<Commit[]> {
  const listed = (await runWalkConfig(repository, file, config)).slice(0, count);
  const names = listed.map(({ ref }) => `${ref.replaceAll('\n', ' ')}^{commit}`);
  const hashes = (await runGit(repository, ['cat-file', '--batch-check=%(objectname)'], asLines(names)))
    .trimEnd()
    .split('\n');
  const unknown = listed[hashes.findIndex((line) => !/^\w+$/.test(line))];
  if (unknown)
    throw new DebtError(`${file}: walkConfig: ${unknownRevision(repository, unknown.ref).message}`);

  // History decides on the order: a list may be sorted by name, and its dates may be anything.
  const history = parseLog(await runGit(repository, [...LOG, '--date-order', '--stdin'], asLines(hashes)));
  const places = new Map(history.map(({ hash }, index) => [hash, index]));
  return listed
    .map(({ ref, name }, index) => {
      const commit = history[places.get(hashes[index] as string) as number] as Commit;
      return { ...commit, name: String(name ?? (ref === commit.hash ? commit.name : ref)) };
    })
    .sort((a, b) => (places.get(a.hash) as number) - (places.get(b.hash) as number));
}

/** The revisions to walk, oldest first, and how many were asked for. */
export async function chooseRevisions(
  { ruleset }: Workspace,
  repository: Repository,
  { by, revlength }: WalkOptions,
): Promise<{ commits: Commit[]; wanted: number }> {
  const { layer } = ruleset.root;
  const config = by === undefined ? lastSet(layer, ({ walkConfig }) => walkConfig) : undefined;
  const wanted = revlength ?? config?.limit ?? DEFAULT_COUNT;
  const commits = config?.gitCommand
    ? await fromWalkConfig(repository, layer.file, config, wanted)
    : await alongFirstParents(repository, by, wanted);
  return { commits: commits.reverse(), wanted };
}
