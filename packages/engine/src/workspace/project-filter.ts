import { DebtError, type Project, didYouMean, someOf, toList } from '@nx-debt/core';
import type { CommonOptions } from '../options';

const LISTED = 20;

/** Tests a project's name against `--project`; undefined without that flag. */
export function projectFilter({ project }: CommonOptions): ((name: string) => boolean) | undefined {
  const wanted = new Set(toList(project));
  return wanted.size > 0 ? (name) => wanted.has(name) : undefined;
}

/** A misspelt name would give a score of 0, and pass any gate. */
export function assertProjects({ project }: CommonOptions, projects: Project[]): void {
  const names = [...new Set(projects.map(({ name }) => name))];
  const unknown = toList(project).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const inFolder = projects.find(({ root }) => root === unknown.replace(/^\.\/|\/$/g, ''));
  const hint = inFolder
    ? ` The project in that folder is "${inFolder.name}".`
    : didYouMean(unknown, names) || ` The projects are ${someOf(names, LISTED)}.`;
  throw new DebtError(`There is no project "${unknown}".${hint}`);
}

/** For a project's name that was given in place of a path. */
export const projectHint = (given: string, projects: Project[]): string | undefined =>
  projects.some(({ name }) => name === given)
    ? `To select the project of that name, use --project ${given}.`
    : undefined;
