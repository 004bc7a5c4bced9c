import type { FileRow } from './files';
import type { Route } from './route';
import { type Total, groupBy, totalOf } from './totals';

export interface Area extends Total {
  kind: 'project' | 'folder' | 'file';
  /** The project's name, or the whole path. */
  key: string;
  label: string;
  members: FileRow[];
}

/** The deepest folder that holds all the files, with its trailing slash. */
function sharedFolder(files: FileRow[]): string {
  const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);
  let shared = parentOf(files[0]?.path ?? '');
  for (const { path } of files) {
    while (!path.startsWith(shared)) shared = parentOf(shared);
  }
  return shared;
}

function byProject(files: FileRow[]): Area[] {
  return groupBy(files, (file) => [file.project]).map(([key, members]) => {
    return { kind: 'project', key, label: key, members, ...totalOf(members) };
  });
}

function byPath(files: FileRow[], parent: string): Area[] {
  const shared = sharedFolder(files);
  const entryOf = ({ path }: FileRow): string[] => {
    const slash = path.indexOf('/', shared.length);
    return [slash === -1 ? path : path.slice(0, slash)];
  };
  const labelStart = parent ? parent.length + 1 : shared.length;
  return groupBy(files, entryOf).map(([key, members]) => {
    const kind = members[0]?.path === key ? 'file' : 'folder';
    return { kind, key, label: key.slice(labelStart), members, ...totalOf(members) };
  });
}

/**
 * The next level down, worst first: projects if there are several, else the entries of the first
 * folder where the paths part. Labels start after the `parent` folder.
 */
export function areasOf(files: FileRow[], parent = ''): Area[] {
  const severalProjects = files.some((file) => file.project !== files[0]?.project);
  return (severalProjects ? byProject(files) : byPath(files, parent)).sort((a, b) => b.score - a.score);
}

/** Where a click on the area leads. A folder keeps its project, as it may hold nested ones. */
export function routeTo({ kind, key, members }: Area, hasProjects: boolean): Route {
  if (kind === 'file') return { file: key };
  if (kind === 'project') return { view: 'map', project: key };
  return { view: 'map', folder: key, ...(hasProjects && { project: members[0]?.project }) };
}
