import {
  type Walk,
  type WalkRevision,
  adoptionForecast,
  folderOf,
  forecast,
  isConfigPath,
  isInside,
} from '@nx-debt/core';
import { askGit } from '../../git/ask-git';
import type { Commit } from '../../git/log';
import { type Repository, shallowCommits } from '../../git/repository';
import type { WalkOptions } from '../../options';
import { projectsOf } from '../../projects/manifests';
import { warnOfIdleConfigs } from '../../workspace/config-warnings';
import { needRepository } from '../../workspace/locate';
import { loadOwners } from '../../workspace/owners';
import { pathFilter } from '../../workspace/path-filter';
import { type FolderPairs, withRepeatedConfigs } from '../../workspace/repeated-configs';
import { reportHeader } from '../../workspace/report-header';
import type { Workspace } from '../../workspace/workspace';
import { buildCheck } from '../check/build-check';
import { chooseRevisions, firstParents } from './choose-revisions';
import { scoreRevisions } from './score-revisions';
import { traceCommits } from './trace-commits';

/** The revisions that `walk` would score, oldest first. */
export async function listRevisions(
  workspace: Workspace,
  options: WalkOptions,
): Promise<Pick<WalkRevision, 'hash' | 'name' | 'date' | 'subject'>[]> {
  const { commits } = await chooseRevisions(
    workspace,
    needRepository({ ...workspace, ...workspace.workTree }, 'walk'),
    options,
  );
  return commits.map(({ hash, name, date, subject }) => ({ hash, name, date, subject }));
}

/** The paths that today's folders with a config have had since a commit, going by the renames of those configs. */
async function formerFolders(
  { ruleset, workTree }: Workspace,
  repository: Repository,
  since: string,
): Promise<FolderPairs> {
  if (ruleset.scopes.length === 1) return [];
  const log = await askGit(repository, [
    ...['log', '--first-parent', '-m', '-M', '--diff-filter=R', '--name-status', '--relative', '-z'],
    ...['--no-show-signature', '--format=', `${since}..HEAD`, '--', ':(glob)**/debt*.config.*'],
  ]);
  const todays = new Map(ruleset.scopes.slice(1).map(({ folder }) => [folder, folder]));
  const isGone = (folder: string): boolean =>
    ![...workTree.entries.keys()].some((path) => isInside(folder, path));
  // The newest rename comes first, so a folder that moved twice is followed through both.
  for (const [, from = '', to = ''] of log.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)) {
    const [former, today] = [folderOf(from), todays.get(folderOf(to))];
    if (today && isConfigPath(from) && !todays.has(former) && isGone(former)) todays.set(former, today);
  }
  return [...todays].flatMap(([former, today]): FolderPairs => (former === today ? [] : [[today, former]]));
}

/** Scores past revisions with today's rules. */
export async function walk(workspace: Workspace, options: WalkOptions): Promise<Walk> {
  const { root, ruleset, workTree } = workspace;
  const repository = needRepository({ root, ...workTree }, 'walk');
  const { commits, wanted, by, line } = await chooseRevisions(workspace, repository, options);
  warnOfIdleConfigs(workspace, workTree.entries.keys());
  const ownersOf = await loadOwners(workspace);
  const filter = pathFilter(workspace, ownersOf, await projectsOf(workspace, workTree));
  const revision = { hash: (commits.at(-1) as Commit).hash, dirty: false };
  const pairs = await formerFolders(workspace, repository, (commits[0] as Commit).hash);
  const { revisions, source, stats } = await withRepeatedConfigs(workspace, pairs, async (repeating) => {
    const scored = await scoreRevisions(repeating, repository, commits, {
      ownersOf,
      filter,
    });
    if (by !== 'commit') {
      // A run of the tree rules for each commit would take too long. Skipped files have had their warning.
      const quiet = { ...repeating, warn: () => {} };
      const score = async (between: Commit[]): Promise<WalkRevision[]> =>
        (await scoreRevisions(quiet, repository, between, { ownersOf, filter, onlyFileRules: true }))
          .revisions;
      await traceCommits(
        scored.revisions,
        line ?? (await firstParents(repository, revision.hash)),
        score,
        workspace.warn,
      );
    }
    return scored;
  });

  const cuts = shallowCommits(repository);
  const isCutShort =
    cuts.length > 0 && (commits.length < wanted || cuts.includes((commits[0] as Commit).hash));
  const oldest = isCutShort
    ? await askGit(repository, ['rev-list', '--first-parent', '--max-parents=0', 'HEAD', '--'])
    : '';
  const projects = await projectsOf(workspace, source);
  const rules = ruleset.rules.map(({ info }) => info);
  return {
    ...reportHeader(workspace, 'walk'),
    ...(by && { by }),
    rules,
    revisions,
    forecast: forecast(revisions, rules),
    adoptionForecast: adoptionForecast(revisions),
    historyEndsAt: cuts.includes(oldest) ? oldest : null,
    latest: await buildCheck(workspace, {
      source,
      revision,
      projects,
      ownersOf,
      filter,
      onProgress: () => {},
    }),
    stats,
  };
}
