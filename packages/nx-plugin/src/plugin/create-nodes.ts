import { join } from 'node:path';
import { type Project, folderOf, isInside, projectLookup } from '@nx-debt/core';
import { type ConfigInputs, DEBT_FOLDER, nxProjects, readConfigInputs, readText } from '@nx-debt/engine';
import type { CreateNodesResult, CreateNodesV2, TargetConfiguration } from '@nx/devkit';
import { RUN_VARIABLE } from '../run/run-info';
import { hashablePackages } from './hashable-packages';
import { rootPackage } from './root-package';
import { hashRootSettings } from './root-settings';

/** Deleting a file that matches this makes Nx call every project affected, so the debt configs are not in it. */
const MANIFESTS = '{project.json,package.json,**/project.json,**/package.json}';

const literal = (path: string): string => path.replace(/[*?[\]{}()!]/g, '?');

function inputsOf(
  { root }: Project,
  configs: ConfigInputs[],
  isHashable: (name: string) => boolean,
): NonNullable<TargetConfiguration['inputs']> {
  const all = <T>(read: (config: ConfigInputs) => T[]): T[] => [...new Set(configs.flatMap(read))];
  const reaches = all((it) => it.reaches);
  // Each of these makes the project affected when it changes, so there must be none too many.
  const files = all(({ files, globs }) => [...files.map(literal), ...globs]).filter(
    (path) => !path.startsWith('../'),
  );
  return [
    '{projectRoot}/**/*',
    ...(root === '.' ? [`!{projectRoot}/${DEBT_FOLDER}/**/*`] : []),
    ...files.map((path) => `{workspaceRoot}/${path}`),
    ...all(({ env }) => env).map((env) => ({ env })),
    ...(reaches.includes('dependencies') ? ['^default'] : []),
    // Without this input, Nx hashes every package of the lockfile, as a tool needs.
    ...(reaches.length > 0
      ? []
      : [{ externalDependencies: ['nx-debt', ...all(({ packages }) => packages)].filter(isHashable) }]),
  ];
}

/**
 * Covers what no other input does, such as a linked package or a folder's listing. It cannot be an option of the
 * target, since Nx hashes the options of all a project's targets into each of its tasks.
 */
function stampOf(configs: ConfigInputs[], rootSettings: () => string): { runtime: string } {
  const tools = configs.some(({ reaches }) => reaches.length > 0) ? [rootSettings()] : [];
  return {
    runtime: `echo ${[NX_DEBT_BUILD, ...new Set(configs.map(({ hash }) => hash)), ...tools].join('-')}`,
  };
}

function targetsOf(
  project: Project,
  configs: ConfigInputs[],
  isHashable: (name: string) => boolean,
  rootSettings: () => string,
): Record<string, TargetConfiguration> {
  const inputs = inputsOf(project, configs, isHashable);
  return {
    'debt-scan': {
      executor: 'nx-debt:debt-scan',
      cache: true,
      inputs: [...inputs, stampOf(configs, rootSettings)],
      outputs: [`{workspaceRoot}/${DEBT_FOLDER}/shards/{projectName}.json`],
      metadata: { description: "Scans the project's own files and runs its tools, into its debt shard." },
    },
    debt: {
      executor: 'nx-debt:debt',
      cache: false,
      // Nx 24 chooses the affected tasks by their own inputs, so it needs these although it is not cached.
      // The variable is new in each run, which keeps Nx from replaying a verdict if targetDefaults turn the cache on.
      inputs: [...inputs, { env: RUN_VARIABLE }],
      dependsOn: ['debt-scan'],
      metadata: { description: 'Prints one debt report for the run, and applies the gate.' },
    },
  };
}

/** Nx's own rule: the root is a project if it has a project.json, or a package.json with the key `nx`. */
function isRootAProject(workspaceRoot: string, files: readonly string[]): boolean {
  if (files.includes('project.json')) return true;
  return !!rootPackage(workspaceRoot).nx;
}

/** Gives every project with a manifest the two targets, and makes no project of its own. */
export const createNodes: CreateNodesV2 = [
  MANIFESTS,
  async (files, _options, { workspaceRoot, nxJsonConfiguration }) => {
    const reading = readConfigInputs(workspaceRoot);
    const projects = nxProjects([...files], (path) => readText(join(workspaceRoot, path)));
    const configs = await reading;
    const projectOf = projectLookup(projects);
    const owners = configs.map(({ folder }) => projectOf(`${folder}/`));
    const isHashable = hashablePackages(workspaceRoot, nxJsonConfiguration);
    let rootSettings: string | undefined;
    const fileIn = new Map(files.map((file) => [folderOf(file) || '.', file]));

    return projects.flatMap((project): [string, CreateNodesResult][] => {
      const { name, root } = project;
      const file = fileIn.get(root);
      if (file === undefined || (root === '.' && !isRootAProject(workspaceRoot, files))) return [];
      const applying = configs.filter(
        ({ folder }, index) => owners[index] === name || isInside(folder, root),
      );
      const targets = targetsOf(
        project,
        applying,
        isHashable,
        () => (rootSettings ??= hashRootSettings(workspaceRoot)),
      );
      return [[file, { projects: { [root]: { targets } } }]];
    });
  },
];
