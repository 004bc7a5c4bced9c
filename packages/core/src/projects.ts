import { byText } from './collections';
import { type PathTest, including } from './globs';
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
  /** It only tells a bundler about `sideEffects`, and has nothing to install, run or publish. */
  isBundlerMarker?: boolean;
}

/** The files beside package.json that can list the members of a workspace. */
export const WORKSPACE_FILES: readonly string[] = ['pnpm-workspace.yaml', 'lerna.json'];

const LOCKFILES = [
  'package-lock.json',
  'npm-shrinkwrap.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
];
const MANIFESTS = new Set(['project.json', 'package.json', ...WORKSPACE_FILES, ...LOCKFILES]);

/** Whether a file can decide on projects. */
export const isManifestPath = (path: string): boolean =>
  MANIFESTS.has(nameOf(path)) && !path.includes('node_modules/');

/** Of a lockfile, it only matters that it is there. */
export const hasManifestFields = (path: string): boolean => !LOCKFILES.includes(nameOf(path));

type Manifests = ReadonlyMap<string, Manifest>;

/** Tells the package.json files that a folder lists as its workspace's members. Undefined if it lists none. */
function membersOf(manifests: Manifests, folder: string): PathTest | undefined {
  const read = (name: string): Manifest | undefined => manifests.get(inFolder(folder, name));
  const listed = read('package.json')?.workspaces;
  const lerna = read('lerna.json');
  const globs = [
    Array.isArray(listed) ? listed : listed?.packages,
    read('pnpm-workspace.yaml')?.packages,
    lerna && (lerna.packages?.length ? lerna.packages : ['packages/*']),
  ]
    .flatMap((list) => (Array.isArray(list) ? list.map(String) : []))
    .map((glob) => `${glob.replace(/\/(package\.json)?$/, '')}/package.json`);
  return globs.length > 0 ? including(globs, folder) : undefined;
}

const foldersAbove = (folder: string): string[] =>
  folder === '' ? [] : [folderOf(folder), ...foldersAbove(folderOf(folder))];

/** Tells whether a package.json makes a project, in a repository without Nx. */
function packageTest(manifests: Manifests): PathTest {
  const folders = new Set([...manifests.keys()].map(folderOf));
  const workspaces = new Map([...folders].map((folder) => [folder, membersOf(manifests, folder)]));
  return (path) => {
    const folder = folderOf(path);
    // A package that is installed by itself, such as a docs site, needs no list to name it.
    if (workspaces.get(folder) || LOCKFILES.some((name) => manifests.has(inFolder(folder, name))))
      return true;
    const above = foldersAbove(folder);
    const lists = above.flatMap((it) => workspaces.get(it) ?? []);
    if (lists.length > 0) return lists.some((isMember) => isMember(path));
    // With no list to go by, it counts unless it only sets something, such as `type`, for a folder inside a package.
    const { name, isBroken, isBundlerMarker } = manifests.get(path) ?? {};
    if ((name && !isBundlerMarker) || isBroken) return true;
    return !above.some((it) => manifests.has(inFolder(it, 'package.json')));
  };
}

/** The projects as Nx names them. The root is always one, so that every file has a project. */
export function findProjects(manifests: Manifests, isNx: boolean): Project[] {
  // Nx takes only the members of the root's workspace.
  const isPackage = isNx ? membersOf(manifests, '') : packageTest(manifests);
  const folders = new Set<string>();
  for (const path of manifests.keys()) {
    if (nameOf(path) === 'project.json' || (nameOf(path) === 'package.json' && isPackage?.(path)))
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
