import { type PathTest, type Reach, byText, folderOf, hashText, isConfigPath, nameOf } from '@nx-debt/core';
import type { ProjectPlace } from '../manifests';
import type { Entry } from '../../git/source';
import { isLockfile } from '../../checkout/lockfiles';
import type { Tree } from '../../checkout/tree';
import { ImportGraph, type Seen } from './import-graph';
import { isTsconfig } from './mentions';
import { type ProjectFiles, foldersFrom } from './project-files';
import { readMentions } from './read-mentions';

/** The files that a run in one project can see. */
export interface View {
  /** Of their paths and contents. It is the same in any revision and on any machine that has the same. */
  hash: string;
  has: PathTest;
}

export interface Reader {
  /** The files whose content the tool may read. Without it, nothing is known of the tool. */
  reads?: RegExp;
  /** The dependencies that Nx knows, by the projects' folders; undefined if it cannot be asked. */
  nxEdges?(): Promise<Map<string, string[]> | undefined>;
}

/** The installed packages stand for a lockfile, and no tool reads prose or a debt config to judge a project. */
const isSharedInput = (path: string): boolean =>
  !isLockfile(path) && !isConfigPath(path) && !/\.md$|^(LICEN[CS]E|CODEOWNERS)$/i.test(nameOf(path));

function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key) as Value;
}

/** Returns what a tool sees of a tree when it judges a project, at some reach beyond the single file. */
export async function viewsOf(
  place: ProjectPlace,
  tree: Tree,
  projects: ProjectFiles,
  { reads, nxEdges }: Reader,
): Promise<(project: string, reach: Reach) => Promise<View>> {
  const all = await tree.allFiles();
  const isRead = (path: string): boolean => reads?.test(path) ?? true;
  const filesOf = projects.group([...all.keys()].sort(byText));
  const shared = filesOf.get('') ?? [];
  const hashOf = async (paths: string[]): Promise<string> => {
    const ids = await tree.idsOf(paths.filter(isRead).map((path) => all.get(path) as Entry));
    return hashText(paths.map((path) => `${ids.get(path)}${path}`).join('\0'));
  };
  const projectHash = remembered((project: string) => hashOf(filesOf.get(project) ?? []));

  /** A known tool looks for settings in the folders above it. Any other may read any shared file. */
  const alwaysRead = (project: string): string[] => {
    const above = new Set(foldersFrom(project).slice(1));
    const around = [...new Set([...above].map((folder) => projects.projectOf(`${folder}/`)))];
    const isOnTheWay = (path: string): boolean => above.has(folderOf(path)) && isRead(path);
    const isShared = (path: string): boolean =>
      projects.projectOf(path) === '' && (!reads || isTsconfig(path));
    return around
      .flatMap((it) => filesOf.get(it) ?? [])
      .filter((path) => tree.files.has(path) && isSharedInput(path) && (isOnTheWay(path) || isShared(path)));
  };

  let graph: Promise<{ imports: ImportGraph; isKnown: PathTest }> | undefined;
  const makeGraph = async (): NonNullable<typeof graph> => {
    const [mentions, links, edges] = await Promise.all([
      readMentions(place, tree),
      tree.links(),
      nxEdges?.(),
    ]);
    const tells = new Set(
      [...mentions.keys()].filter((it) => nameOf(it) !== 'project.json').map(projects.projectOf),
    );
    return {
      imports: new ImportGraph({ ...projects, shared, mentions, links, edges }),
      // The imports of other languages are not read.
      isKnown: (project) =>
        reads !== undefined || edges !== undefined || (project !== '' && tells.has(project)),
    };
  };
  const seenFrom = async (project: string, reach: Reach): Promise<Seen> => {
    const everything = { projects: new Set(filesOf.keys()), files: new Set<string>() };
    if (reach === 'workspace' || filesOf.size === 1) return everything;
    if (reach !== 'dependencies') return { projects: new Set([project]), files: new Set() };
    const { imports, isKnown } = await (graph ??= makeGraph());
    const seen = imports.seenFrom(project);
    return [...seen.projects].every(isKnown) ? seen : everything;
  };

  const views = remembered((reach: Reach) =>
    remembered(async (project: string): Promise<View> => {
      const seen = await seenFrom(project, reach);
      const isInProjects: PathTest = (path) => seen.projects.has(projects.projectOf(path));
      const files = new Set([...alwaysRead(project), ...seen.files].filter((path) => !isInProjects(path)));
      const hashes = await Promise.all([
        ...[...seen.projects].sort(byText).map(projectHash),
        hashOf([...files].sort(byText)),
        tree.uncopied(reads),
      ]);
      return { hash: hashText(hashes.join()), has: (path) => isInProjects(path) || files.has(path) };
    }),
  );
  return (project, reach) => views(reach)(reach === 'workspace' ? '' : project);
}
