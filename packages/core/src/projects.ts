import { byText } from './collections';
import { including } from './globs';
import { folderOf, inFolder, nameOf, nearestFolder } from './paths';

export interface Project {
  name: string;
  /** '.' for the workspace root, as in Nx. */
  root: string;
  /** How many projects depend on it, directly or through others. Only Nx knows. */
  dependents?: number;
}

/** The fields of project.json, package.json, lerna.json and pnpm-workspace.yaml that decide on projects. */
export interface Manifest {
  name?: unknown;
  nx?: { name?: unknown };
  workspaces?: string[] | { packages?: string[] };
  packages?: string[];
  /** It does not parse. */
  isBroken?: boolean;
}

export const ROOT_MANIFESTS: readonly string[] = ['pnpm-workspace.yaml', 'lerna.json'];

export const isManifestPath = (path: string): boolean =>
  path.endsWith('.json') && /(^|\/)(project|package)\.json$/.test(path)
    ? !path.includes('node_modules/')
    : ROOT_MANIFESTS.includes(path);

/** In an Nx workspace, a package.json makes a project only if the package manager's workspaces list it. */
function workspacePackages(manifests: ReadonlyMap<string, Manifest>): (path: string) => boolean {
  const listed = manifests.get('package.json')?.workspaces;
  const lerna = manifests.get('lerna.json');
  const folders = [
    Array.isArray(listed) ? listed : listed?.packages,
    manifests.get('pnpm-workspace.yaml')?.packages,
    lerna && (lerna.packages?.length ? lerna.packages : ['packages/*']),
  ].flatMap((globs) => (Array.isArray(globs) ? globs.map(String) : []));
  return including(folders.map((glob) => `${glob.replace(/\/(package\.json)?$/, '')}/package.json`));
}

/** Inside a package, a package.json without a name only sets something for its folder, such as `type`. */
function isPartOfPackage(manifests: ReadonlyMap<string, Manifest>, path: string): boolean {
  const { name, isBroken } = manifests.get(path) ?? {};
  if (name || isBroken) return false;
  for (let folder = folderOf(path); folder !== '';)
    if (manifests.has(inFolder((folder = folderOf(folder)), 'package.json'))) return true;
  return false;
}

/** The projects as Nx names them. The root is always one, so that every file has a project. */
export function findProjects(manifests: ReadonlyMap<string, Manifest>, isNx: boolean): Project[] {
  const isListed = workspacePackages(manifests);
  const isPackage = (path: string): boolean => isListed(path) || (!isNx && !isPartOfPackage(manifests, path));
  const folders = new Set<string>();
  for (const path of manifests.keys()) {
    if (nameOf(path) === 'project.json' || (nameOf(path) === 'package.json' && isPackage(path)))
      folders.add(folderOf(path));
  }
  folders.delete('');

  const taken = new Set<string>();
  const projects = [...[...folders].sort(byText), ''].map((folder) => {
    const inPackage = manifests.get(inFolder(folder, 'package.json'));
    const names = [
      manifests.get(inFolder(folder, 'project.json'))?.name,
      inPackage?.nx?.name,
      inPackage?.name,
    ];
    const wanted =
      names.find((name) => typeof name === 'string' && name !== '') ?? nameOf(folder).toLowerCase();
    const name =
      [wanted as string, folder, 'workspace', 'workspace-root'].find((it) => it && !taken.has(it)) ?? '.';
    taken.add(name);
    return { name, root: folder || '.' };
  });
  return projects.sort((a, b) => byText(a.name, b.name));
}

/** Returns the name of a path's project. Of two projects with one root, the later counts. */
export function projectLookup(projects: readonly Project[]): (path: string) => string {
  return nearestFolder(
    new Map(projects.map(({ name, root }) => [root === '.' ? '' : root, name])),
    'workspace',
  );
}
