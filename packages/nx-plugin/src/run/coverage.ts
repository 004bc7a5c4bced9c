import { join } from 'node:path';
import { type Project, countDependents, inFolder, projectLookup } from '@nx-debt/core';
import { type Embedder, nxProjects, readText } from '@nx-debt/engine';
import type { ProjectGraph } from '@nx/devkit';
import type { NxCommand } from '../nx-command';
import { askForProjects } from './ask-nx';

export const DEBT_EXECUTOR = 'nx-debt:debt';

type Selects = NonNullable<Embedder['selects']>;

/** Which projects a run reports on. */
export interface Coverage {
  selects: Selects;
  projectsFor(kind: 'check' | 'compare'): Project[];
}

export interface CoverageInput {
  root: string;
  graph: ProjectGraph;
  command: NxCommand;
  /** The projects that have a `debt` task in the run. */
  tasks: Set<string>;
  /** The run stands for the whole workspace, but for what its command line leaves out. */
  isWhole: boolean;
}

export const hasDebtTarget = (graph: ProjectGraph, name: string): boolean =>
  graph.nodes[name]?.data.targets?.debt?.executor === DEBT_EXECUTOR;

export const projectNamed = (graph: ProjectGraph, name: string): Project => ({
  name,
  root: graph.nodes[name]?.data.root.replace(/^\.\/|\/$/g, '') || '.',
});

/** Nx is asked only if it must be, since that takes a process. */
function patternTest({ root, graph }: CoverageInput, patterns: string[]): Selects {
  const arePlainNames = patterns.every((pattern) => pattern in graph.nodes);
  let matches: string[] | undefined;
  return (name) =>
    arePlainNames || !(name in graph.nodes)
      ? patterns.includes(name)
      : (matches ??= askForProjects(root, patterns)).includes(name);
}

/** A project that has no task counts unless the command line leaves it out. */
function allButLeftOut(input: CoverageInput, all: Project[]): Selects {
  const { graph, command } = input;
  const { kind, projects, exclude, files } = command;
  const [isExcluded, isNamed] = [patternTest(input, exclude), patternTest(input, projects)];
  const startsFromAll = projects.length === 0 || projects.includes('*') || projects[0]?.startsWith('!');
  const listed = Array.isArray(files) && new Set(files.map(projectLookup(all)));
  return (name) => {
    // Had the command line chosen such a project, it would have a task.
    if ((kind === 'run-many' || files === 'unknown') && hasDebtTarget(graph, name)) return false;
    if (isExcluded(name) || (listed && !listed.has(name))) return false;
    if (name in graph.nodes) return projects.length === 0 || isNamed(name);
    return startsFromAll ? !projects.includes(`!${name}`) : isNamed(name);
  };
}

/** For a run that reaches the executor by another target's name. Files that can have no task count with a run over all that can. */
function besideTasks({ graph, command, tasks }: CoverageInput, withManifest: Set<string>): Selects {
  const canHaveTask = (name: string): boolean =>
    name in graph.nodes && withManifest.has(projectNamed(graph, name).root);
  const isComplete =
    command.kind === 'affected' ||
    (command.kind !== 'run' && Object.keys(graph.nodes).every((it) => tasks.has(it) || !canHaveTask(it)));
  return (name) => isComplete && !canHaveTask(name);
}

export function coverageOf(input: CoverageInput): Coverage {
  const { root, graph, tasks } = input;
  const projects = Object.keys(graph.nodes).map((name) => projectNamed(graph, name));
  const manifests = ['', ...projects.map((project) => project.root).filter((it) => it !== '.')].flatMap(
    (folder) => ['project.json', 'package.json'].map((file) => inFolder(folder, file)),
  );
  const found = nxProjects(manifests, (path) => readText(join(root, path)));
  const withManifest = new Set(found.map((project) => project.root));
  const countsWithoutTask = input.isWhole
    ? allButLeftOut(input, [...found, ...projects])
    : besideTasks(input, withManifest);
  const selected = new Map<string, boolean>();
  const selects: Selects = (name) => {
    if (!selected.has(name)) selected.set(name, tasks.has(name) || countsWithoutTask(name));
    return selected.get(name) === true;
  };
  return {
    selects,
    projectsFor(kind) {
      if (kind === 'compare') return projects;
      const dependents = countDependents(graph);
      // Where no project depends on another, a count of 0 for each would tell nothing.
      if (![...dependents.values()].some(Boolean)) return projects;
      return projects.map((project) => ({ ...project, dependents: dependents.get(project.name) }));
    },
  };
}
