import { type Walk, type WalkRevision, adoptionForecast, forecast } from '@nx-debt/core';
import { buildCheck } from '../check/build-check';
import type { Commit } from '../../git/log';
import { shallowCommits } from '../../git/repository';
import { askGit } from '../../git/ask-git';
import type { WalkOptions } from '../../options';
import { warnOfIdleConfigs } from '../../workspace/config-warnings';
import { needRepository } from '../../workspace/locate';
import { projectsOf } from '../../projects/manifests';
import { loadOwners } from '../../workspace/owners';
import { pathFilter } from '../../workspace/path-filter';
import { reportHeader } from '../../workspace/report-header';
import { withRepeatedConfigs } from '../../workspace/repeated-configs';
import type { Workspace } from '../../workspace/workspace';
import { chooseRevisions, firstParents } from './choose-revisions';
import { formerFolders } from './former-folders';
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
