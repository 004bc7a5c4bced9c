import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Project, TOOLS, folderOf, hashText, isInside, projectLookup } from '@nx-debt/core';
import { type ConfigInputs, DEBT_FOLDER, nxProjects, readConfigInputs, readText } from '@nx-debt/engine';
import type { CreateNodesResult, CreateNodesV2, NxJsonConfiguration, TargetConfiguration } from '@nx/devkit';
import { RUN_VARIABLE } from '../run/run-info';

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

interface RootPackage {
  nx?: object;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The workspace's package.json. Nx itself reports one that is broken. */
function rootPackage(root: string): RootPackage {
  try {
    return { ...(JSON.parse(readText(join(root, 'package.json')) ?? '') as RootPackage) };
  } catch {
    return {};
  }
}

/** Nx's own rule: the root is a project if it has a project.json, or a package.json with the key `nx`. */
function isRootAProject(workspaceRoot: string, files: readonly string[]): boolean {
  if (files.includes('project.json')) return true;
  return !!rootPackage(workspaceRoot).nx;
}

const LOCKFILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const FROM_REGISTRY = /^[\^~>=]*\d|^(latest|\*)$/;

/** Nx fails a task whose `externalDependencies` name a package that it did not find in the lockfile. */
function hashablePackages(root: string, nxJson: NxJsonConfiguration): (name: string) => boolean {
  const settings = nxJson.pluginsConfig?.['@nx/js'] as { analyzeLockfile?: boolean } | undefined;
  const { dependencies, devDependencies } = settings?.analyzeLockfile === false ? {} : rootPackage(root);
  const versions = { ...dependencies, ...devDependencies };
  const known = new Map<string, boolean>();
  let lockfile: string | undefined;
  return (name) => {
    if (!known.has(name) && FROM_REGISTRY.test(versions[name] ?? '')) {
      lockfile ??=
        LOCKFILES.map((file) => readText(join(root, file))).find((text) => text !== undefined) ?? '';
      known.set(
        name,
        [`node_modules/${name}"`, `${name}@`].some((mention) => lockfile?.includes(mention)),
      );
    }
    return known.get(name) ?? false;
  };
}

/**
 * A hash of the tools' settings at the workspace root, so that Nx scans again when they change. As inputs, they would make
 * every project affected for other targets too. A setting that this misses costs only time: `debt` runs what a shard lacks.
 */
function hashRootSettings(root: string): string {
  const isSetting = (name: string): boolean =>
    /^(package|nx)\.json$/.test(name) || Object.values(TOOLS).some(({ settings }) => settings.test(name));
  const names = readdirSync(root).filter(isSetting).sort();
  return hashText(names.map((name) => `${name}\0${readText(join(root, name))}`).join('\0'));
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
