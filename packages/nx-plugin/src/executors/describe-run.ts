import { join } from 'node:path';
import type { ReportOptions } from '@nx-debt/cli';
import { byText } from '@nx-debt/core';
import { type Host, isFile } from '@nx-debt/engine';
import type { ExecutorContext } from '@nx/devkit';
import type { NxCommand } from '../nx-command';
import { type ProjectTask, projectNamed } from './batch';

const EXECUTOR = 'nx-debt:debt';

/** The whole `nx` run, of which a batch may be only a part. Every batch works this out alike, and shares no state. */
export interface Run extends Required<Pick<Host, 'projects' | 'selects'>> {
  /** The task that prints and writes the report, and that fails for projects without a task. */
  leader: string;
  hasTask(project: string): boolean;
}

export function describeRun(
  batch: ProjectTask<unknown>[],
  context: ExecutorContext,
  isAffected: boolean,
): Run {
  const { projects } = context.projectsConfigurations;
  const inGraph = Object.values(context.taskGraph?.tasks ?? {})
    .filter(({ target }) => projects[target.project]?.targets?.[target.target]?.executor === EXECUTOR)
    .map(({ id, target }) => ({ id, project: projectNamed(context, target.project) }));
  // Another executor may have called this one.
  const tasks = batch.every(({ id }) => inGraph.some((task) => task.id === id)) ? inGraph : batch;
  const names = new Set(tasks.map(({ project }) => project.name));

  // Files that no task can stand for count with a run over everything, or over all that changed.
  const cannotHaveTask = (name: string): boolean => {
    const project = projects[name];
    return (
      !project ||
      ['project.json', 'package.json'].every(
        (file) => !isFile(join(context.root, project.root, file)) && project.root !== '.',
      )
    );
  };
  const isWhole =
    isAffected || Object.keys(projects).every((name) => names.has(name) || cannotHaveTask(name));
  const others = new Map<string, boolean>();
  const atRoot = tasks.find(({ project }) => project.root === '.');
  return {
    leader: atRoot?.id ?? (tasks.map(({ id }) => id).sort(byText)[0] as string),
    projects: Object.keys(projects).map((name) => projectNamed(context, name)),
    hasTask: (name) => names.has(name),
    selects(name) {
      if (!others.has(name)) others.set(name, names.has(name) || (isWhole && cannotHaveTask(name)));
      return others.get(name) === true;
    },
  };
}

/** The options for `compare`, if the run is one. The base is left to the engine's default, which starts with Nx's order. */
export function compareOptions(
  options: ReportOptions,
  command: NxCommand | undefined,
): ReportOptions | undefined {
  const revision = options.revision ?? options.base ?? (command?.isUncommitted ? 'HEAD' : command?.base);
  if (!command?.isAffected && revision === undefined && options.head === undefined && !options.staged)
    return undefined;
  const nxHead =
    options.staged || command?.isUncommitted
      ? undefined
      : (command?.head ?? (command?.isAffected ? process.env.NX_HEAD || undefined : undefined));
  return { ...options, revision, head: options.head ?? nxHead };
}
