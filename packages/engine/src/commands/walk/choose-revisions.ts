import { DebtError, lastSet } from '@nx-debt/core';
import { type Commit, LOG, parseLog } from '../../git/log';
import type { Repository } from '../../git/repository';
import { askGit } from '../../git/ask-git';
import { lookUp } from '../../git/revisions';
import type { WalkOptions } from '../../options';
import type { Workspace } from '../../workspace/workspace';
import { fromWalkConfig } from './walk-config';

const DEFAULT_COUNT = 10;
const DAY_MS = 86_400_000;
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

/** A commit and its first parents, newest first. */
export const firstParents = async (repository: Repository, hash: string, count?: number): Promise<Commit[]> =>
  parseLog(
    await askGit(repository, [
      ...LOG,
      '--first-parent',
      ...(count ? [`--max-count=${count}`] : []),
      hash,
      '--',
    ]),
  );

interface ChosenCommits {
  commits: Commit[];
  by?: WalkOptions['by'];
  /** The first parents that they were chosen from. */
  line?: Commit[];
}

async function alongFirstParents(
  repository: Repository,
  by: WalkOptions['by'],
  count: number,
): Promise<ChosenCommits> {
  if (!(await lookUp(repository, 'HEAD')))
    throw new DebtError('There is nothing to walk: this repository has no commit yet.');
  if (by === 'commit') return { by, commits: await firstParents(repository, 'HEAD', count) };
  const line = await firstParents(repository, 'HEAD');
  const tagged = line.flatMap((commit) => (commit.tags[0] ? { ...commit, name: commit.tags[0] } : []));
  if (by === 'tag' && tagged.length === 0) {
    throw new DebtError(
      'No tag lies on the first parents of HEAD. Fetch the tags, or use --by week, month or commit.',
    );
  }
  by ??= tagged.length > 0 ? 'tag' : 'week';
  return { by, line, commits: (by === 'tag' ? tagged : byPeriod(line, PERIODS[by])).slice(0, count) };
}

/** The revisions to walk, oldest first, and how many were asked for. */
export async function chooseRevisions(
  { ruleset }: Workspace,
  repository: Repository,
  { by, revlength }: WalkOptions,
): Promise<ChosenCommits & { wanted: number }> {
  const { layer } = ruleset.root;
  const config = by === undefined ? lastSet(layer, ({ walkConfig }) => walkConfig) : undefined;
  const wanted = revlength ?? config?.limit ?? DEFAULT_COUNT;
  const choice = config?.gitCommand
    ? { commits: await fromWalkConfig(repository, layer.file, config, wanted) }
    : await alongFirstParents(repository, by, wanted);
  return { ...choice, commits: choice.commits.toReversed(), wanted };
}
