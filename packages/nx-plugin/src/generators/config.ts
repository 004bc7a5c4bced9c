import { STARTER_NAME, firstScore, projectStarter, tell } from '@nx-debt/cli';
import { DebtError, type Project, choosePresets, didYouMean, inFolder } from '@nx-debt/core';
import { type GeneratorCallback, type Tree, formatFiles } from '@nx/devkit';
import { keepConfigsOutOfProduction, setUp } from './init';
import { PresetPlan } from './preset-plan';
import { printScore } from './print-score';
import { configIn, filesByProject, treePaths, treeProjects, treeText } from './tree-files';

interface ConfigOptions {
  project?: string;
  all?: boolean;
  skipFormat?: boolean;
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
  const chosen = chooseProjects(treeProjects(tree), options);
  if (!configIn(tree, '')) await setUp(tree, paths);
  keepConfigsOutOfProduction(tree);
  const filesOf = filesByProject(tree, paths);

  const plan = new PresetPlan(tree);
  let written = 0;
  // A project comes after those that it lies in, whose configs it inherits.
  for (const { name, root } of chosen.toSorted((a, b) => a.root.length - b.root.length)) {
    const existing = configIn(tree, root === '.' ? '' : root);
    if (existing && !options.all) tell(`${existing} already exists, and was left as it is.`);
    if (existing) continue;
    const { inherited, added } = await plan.for(root, choosePresets(filesOf.get(name) ?? [], read));
    if (options.all && added.length === 0) continue;
    tree.write(inFolder(root, STARTER_NAME), projectStarter(added, inherited));
    written++;
  }
  for (const warning of plan.warnings) tell(`Warning: ${warning}`);
  if (options.all && written === 0 && plan.warnings.size === 0)
    tell(
      'No project needs a preset that it does not have already. To give one its own rules, use --project.',
    );
  if (!options.skipFormat) await formatFiles(tree);
  return () =>
    printScore(tree.root, (result) =>
      options.all
        ? [firstScore(result)]
        : [
            `Debt score of ${options.project}: ${result.projects.find(({ name }) => name === options.project)?.score ?? 0}.`,
          ],
    );
}
