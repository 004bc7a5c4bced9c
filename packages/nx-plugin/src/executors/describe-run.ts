import { DebtError, byText } from '@nx-debt/core';
import type { ExecutorContext, TargetConfiguration } from '@nx/devkit';
import { type NxCommand, asksForWorkspace, parseNxCommand } from '../nx-command';
import { type Coverage, DEBT_EXECUTOR, coverageOf, projectNamed } from '../run/coverage';
import { type RunInfo, readRunInfo } from '../run/run-info';
import { argsOfNx } from './ancestors';
import type { ProjectTask } from './batch';

/** The whole `nx` run, of which a batch may be only a part. Every batch works this out alike, and shares no state. */
export interface Run {
  root: string;
  /** Undefined if there is no telling. */
  command: NxCommand | undefined;
  /** Undefined if no hook of the plugin follows these tasks. */
  runInfo: RunInfo | undefined;
  /** It stands for the whole workspace, but for what its command line leaves out. */
  isWhole: boolean;
  coverage: Coverage;
  /** The task that makes the report, and that fails for projects without a task. */
  leader: string;
  taskCount: number;
  /** Whether a project has a task that is sure to run. Nx may replay one that is cached. */
  failsByItself(project: string): boolean;
  /** Whether a task's target has the options of the leader's, so that the report speaks for it. */
  isLikeLeader(id: string): boolean;
}

export function describeRun(batch: ProjectTask<unknown>[], context: ExecutorContext): Run {
  const { root, projectGraph: graph, taskGraph } = context;
  const targetOf = (id: string): TargetConfiguration | undefined => {
    const named = taskGraph?.tasks[id]?.target;
    return named && graph.nodes[named.project]?.data.targets?.[named.target];
  };
  const inGraph = Object.values(taskGraph?.tasks ?? {})
    .filter(({ id }) => targetOf(id)?.executor === DEBT_EXECUTOR)
    .map(({ id, target }) => ({ id, project: projectNamed(graph, target.project) }));
  // Another executor may have called this one.
  const isOwnTask = batch.every(({ id }) => targetOf(id)?.executor === DEBT_EXECUTOR);
  const all = isOwnTask ? inGraph : batch;
  const runInfo = readRunInfo(root);
  const args = runInfo?.args ?? argsOfNx();
  const command = args && parseNxCommand(args);

  // The hook after the tasks judges anew when Nx replays a target named `debt`. Nothing would notice another.
  const isWatched = (id: string): boolean => !!runInfo && taskGraph?.tasks[id]?.target.target === 'debt';
  const cached = inGraph.find(({ id }) => targetOf(id)?.cache && !isWatched(id));
  if (cached)
    throw new DebtError(
      `${cached.id} is cached, so Nx would replay an old verdict. Set "cache": false for it, in its project or in targetDefaults.`,
    );

  const tasks = new Set(all.map(({ project }) => project.name));
  const uncached = new Set(all.filter(({ id }) => !targetOf(id)?.cache).map(({ project }) => project.name));
  // Who places targets by hand has chosen the projects of `run-many`.
  const isWhole =
    isOwnTask && !!command && asksForWorkspace(command) && (!!runInfo || command.kind === 'affected');
  const leader =
    all.find(({ project }) => project.root === '.')?.id ??
    (all.map(({ id }) => id).sort(byText)[0] as string);
  const settingsOf = (id: string): string =>
    JSON.stringify([targetOf(id)?.options ?? {}, targetOf(id)?.configurations ?? {}]);
  return {
    root,
    command,
    runInfo: isOwnTask ? runInfo : undefined,
    isWhole,
    coverage: coverageOf({ root, graph, command, tasks, isWhole }),
    leader,
    taskCount: all.length,
    failsByItself: (project) => uncached.has(project),
    isLikeLeader: (id) => settingsOf(id) === settingsOf(leader),
  };
}
