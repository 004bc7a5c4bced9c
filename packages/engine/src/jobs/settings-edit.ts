import { DebtError, isInside } from '@nx-debt/core';
import type { Findings, Job, Part, TreeRequest } from './job';
import type { PartRunner } from './part-runner';

/** The folders for which a change edits a job's settings. */
export const foldersSetAnew = ({ settings = [], folderSetBy }: Job, differing: Set<string>): string[] =>
  settings.filter((path) => differing.has(path)).map((path) => folderSetBy?.(path) ?? '');

export const liesIn =
  (folders: string[]) =>
  ({ path }: Part): boolean =>
    folders.some((folder) => isInside(folder, path));

/** The matches in a base under its own settings and under today's, where the change edits them. */
export async function underBothSettings(
  runner: PartRunner,
  job: Job,
  { source, differing }: NonNullable<TreeRequest['base']>,
): Promise<Record<'own' | 'todays', Findings['matches']> | undefined> {
  const folders = foldersSetAnew(job, differing);
  const ownJob = folders.length > 0 && (await job.asSetIn?.(source));
  if (!ownJob) return undefined;
  const matchesOf = async (it: Job): Promise<Findings['matches']> => {
    const plan = await runner.plan(it, source, 'base');
    const results = await runner.results(plan, plan.parts.filter(liesIn(folders)));
    return (await it.score(plan.tree, [...results])).matches;
  };
  try {
    return { own: await matchesOf(ownJob), todays: await matchesOf(job) };
  } catch (error) {
    // The base's own settings may not suit today's packages, or there were none.
    if (error instanceof DebtError) return undefined;
    throw error;
  }
}
