import { STARTER_NAME, firstScore, projectStarter, tell } from '@nx-debt/cli';
import {
  DebtError,
  type Project,
  choosePresets,
  didYouMean,
  groupBy,
  inFolder,
  projectLookup,
} from '@nx-debt/core';
import { nxProjects } from '@nx-debt/engine';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { type FormatOptions, format } from './format';
import { presetLookup } from './inherited-presets';
import { setUp } from './init';
import { printScore } from './print-score';
import { configIn, treePaths, treeText } from './tree-files';

interface ConfigOptions extends FormatOptions {
  project?: string;
  all?: boolean;
}

function chooseProjects(projects: Project[], { project: name, all }: ConfigOptions): Project[] {
  if (all) return projects;
  if (name === undefined) throw new DebtError('Name a project with --project, or use --all.');
  const chosen = projects.filter((project) => project.name === name);
  if (chosen.length > 0) return chosen;
  const hint =
    didYouMean(
      name,
      projects.map((project) => project.name),
    ) || ' `nx show projects` lists them.';
  throw new DebtError(`There is no project "${name}".${hint}`);
}

/** Writes a config for a project that has none. With `all`, only where it would add a preset. */
export default async function configGenerator(
  tree: Tree,
  options: ConfigOptions,
): Promise<GeneratorCallback> {
  const paths = await treePaths(tree);
  const read = (path: string): string | undefined => treeText(tree, path);
  const projects = nxProjects(paths, read);
  const chosen = chooseProjects(projects, options);
  if (!configIn(tree, '')) setUp(tree, paths);
  const filesOf = groupBy(paths, projectLookup(projects));

  const inheritedBy = presetLookup(tree);
  let hasAllPresets = true;
  // A project comes after those that it lies in, whose configs it inherits.
  for (const { name, root } of chosen.toSorted((a, b) => a.root.length - b.root.length)) {
    const existing = configIn(tree, root === '.' ? '' : root);
    if (existing && !options.all) tell(`${existing} already exists, and was left as it is.`);
    if (existing) continue;
    const inherited = await inheritedBy(root);
    const presets = inherited ? choosePresets(filesOf.get(name) ?? [], read) : [];
    const addsPreset = presets.some((preset) => !inherited?.includes(preset));
    if (addsPreset || !inherited) hasAllPresets = false;
    if (addsPreset || !options.all)
      tree.write(inFolder(root, STARTER_NAME), projectStarter(presets, inherited ?? []));
  }
  if (options.all && hasAllPresets)
    tell(
      'No project needs a preset that it does not have already. To give one its own rules, use --project.',
    );
  await format(tree, options);
  return () =>
    printScore(tree.root, (result) =>
      options.all
        ? [firstScore(result)]
        : [
            `Debt score of ${options.project}: ${result.projects.find(({ name }) => name === options.project)?.score ?? 0}.`,
          ],
    );
}
