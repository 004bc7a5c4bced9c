import { DebtError, byText } from '@nx-debt/core';
import type { ExecutorContext, TargetConfiguration } from '@nx/devkit';
import { type NxCommand, asksForWorkspace, parseNxCommand } from '../nx-command';
import { PLUGIN } from '../plugin/registration';
import { type Coverage, DEBT_EXECUTOR, coverageOf, projectNamed } from '../run/coverage';
import { type RunInfo, readRunInfo } from '../run/run-info';
import type { ProjectTask } from './batch';

/** The whole `nx` run, of which a batch may be only a part. Every batch works this out alike, and shares no state. */
export interface Run {
  root: string;
  command: NxCommand;
  runInfo: RunInfo;
  /** False if another executor has called this one. */
  isOwnTask: boolean;
  /** It stands for the whole workspace, but for what its command line leaves out. */
  isWhole: boolean;
  coverage: Coverage;
  /** The task that makes the report, and that fails for projects without a task. */
  leader: string;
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
  const isOwnTask = batch.every(({ id }) => targetOf(id)?.executor === DEBT_EXECUTOR);
  const all = isOwnTask ? inGraph : batch;
  const runInfo = readRunInfo(root);
  if (!runInfo)
    throw new DebtError(
      `Nx started this task without the hooks of ${PLUGIN}, so it cannot tell what to judge. Run it with an \`nx\` command on this machine, with --no-agents under Nx Agents.`,
    );
  const command = parseNxCommand(runInfo.args);

  // The hook after the tasks judges anew when Nx replays a target named `debt`. Nothing would notice another.
  const isWatched = (id: string): boolean => taskGraph?.tasks[id]?.target.target === 'debt';
  const cached = inGraph.find(({ id }) => targetOf(id)?.cache && !isWatched(id));
  if (cached)
    throw new DebtError(
      `${cached.id} is cached, so Nx would replay an old verdict. Set "cache": false for it, in its project or in targetDefaults.`,
    );

  const tasks = new Set(all.map(({ project }) => project.name));
  const uncached = new Set(all.filter(({ id }) => !targetOf(id)?.cache).map(({ project }) => project.name));
  const isWhole = isOwnTask && asksForWorkspace(command);
  const leader =
    all.find(({ project }) => project.root === '.')?.id ??
    (all.map(({ id }) => id).sort(byText)[0] as string);
  const settingsOf = (id: string): string =>
    JSON.stringify([targetOf(id)?.options ?? {}, targetOf(id)?.configurations ?? {}]);
  return {
    root,
    command,
    runInfo,
    isOwnTask,
    isWhole,
    coverage: coverageOf({ root, graph, command, tasks, isWhole }),
    leader,
    failsByItself: (project) => uncached.has(project),
    isLikeLeader: (id) => settingsOf(id) === settingsOf(leader),
  };
}
