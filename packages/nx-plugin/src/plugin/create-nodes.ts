import { join } from 'node:path';
import { type Project, folderOf, isInside, projectLookup } from '@nx-debt/core';
import { type ConfigInputs, DEBT_FOLDER, nxProjects, readConfigInputs, readText } from '@nx-debt/engine';
import type { CreateNodesResult, CreateNodesV2, TargetConfiguration } from '@nx/devkit';
import { hashablePackages } from './hashable-packages';

/** Deleting a file that matches this makes Nx call every project affected, so the debt configs are not in it. */
const MANIFESTS = '{nx.json,project.json,package.json,**/project.json,**/package.json}';

const literal = (path: string): string => path.replace(/[*?[\]{}()!]/g, '?');

function inputsOf(
  { root }: Project,
  configs: ConfigInputs[],
  isHashable: (name: string) => boolean,
): TargetConfiguration['inputs'] {
  const all = <T>(read: (config: ConfigInputs) => T[]): T[] => [...new Set(configs.flatMap(read))];
  // Each of these makes the project affected when it changes, so there must be none too many.
  const files = all(({ files, globs }) => [...files.map(literal), ...globs]).filter(
    (path) => !path.startsWith('../'),
  );
  return [
    '{projectRoot}/**/*',
    ...(root === '.' ? [`!{projectRoot}/${DEBT_FOLDER}/**/*`] : []),
    ...files.map((path) => `{workspaceRoot}/${path}`),
    ...all(({ env }) => env).map((env) => ({ env })),
    // Without this input, Nx would hash every package of the lockfile.
    { externalDependencies: ['nx-debt', ...all(({ packages }) => packages)].filter(isHashable) },
  ];
}

function targetsOf(
  project: Project,
  configs: ConfigInputs[],
  isHashable: (name: string) => boolean,
): Record<string, TargetConfiguration> {
  const inputs = inputsOf(project, configs, isHashable);
  return {
    'debt-scan': {
      executor: 'nx-debt:debt-scan',
      cache: true,
      inputs,
      outputs: [`{workspaceRoot}/${DEBT_FOLDER}/shards/{projectName}.json`],
      // Nx hashes options too. This covers what its lockfile does not, such as a linked package.
      options: {
        stamp: [NX_DEBT_BUILD, ...new Set(configs.map(({ packagesHash }) => packagesHash))].join('-'),
      },
      metadata: { description: "Scans the project's own files into its debt shard." },
    },
    debt: {
      executor: 'nx-debt:debt',
      cache: false,
      // Nx 24 chooses the affected tasks by their own inputs, so without these the gate would never run.
      inputs,
      dependsOn: ['debt-scan'],
      metadata: { description: 'Prints one debt report for the run, and applies the gate.' },
    },
  };
}

/** Gives every project the two targets. The root becomes a project, so that files outside the others are gated too. */
export const createNodes: CreateNodesV2 = [
  MANIFESTS,
  async (files, _options, { workspaceRoot, nxJsonConfiguration }) => {
    const reading = readConfigInputs(workspaceRoot);
    const projects = nxProjects([...files], (path) => readText(join(workspaceRoot, path)));
    const configs = await reading;
    const projectOf = projectLookup(projects);
    const owners = configs.map(({ folder }) => projectOf(`${folder}/`));
    const isHashable = hashablePackages(workspaceRoot, nxJsonConfiguration);
    const fileIn = new Map(files.map((file) => [folderOf(file) || '.', file]));

    return projects.flatMap((project): [string, CreateNodesResult][] => {
      const { name, root } = project;
      const file = fileIn.get(root);
      const applying = configs.filter(
        ({ folder }, index) => owners[index] === name || isInside(folder, root),
      );
      const targets = targetsOf(project, applying, isHashable);
      return file === undefined
        ? []
        : [[file, { projects: { [root]: root === '.' ? { name, targets } : { targets } } }]];
    });
  },
];
