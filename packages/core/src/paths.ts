// Paths are relative to the workspace root, with `/`. The root folder itself is ''.

const SLASH = '/'.charCodeAt(0);

/** Several times as fast as `lastIndexOf`, and a run asks this of each file many times. */
function lastSlash(path: string): number {
  let at = path.length - 1;
  while (at >= 0 && path.charCodeAt(at) !== SLASH) at--;
  return at;
}

export const folderOf = (path: string): string => path.slice(0, Math.max(0, lastSlash(path)));

export const nameOf = (path: string): string => path.slice(lastSlash(path) + 1);

export const extensionOf = (path: string): string => /\.[^./]+$/.exec(path)?.[0] ?? '';

export const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

export const isInside = (folder: string, path: string): boolean =>
  folder === '' || (path.startsWith(folder) && path[folder.length] === '/');

/** Returns a function that gives the value of the nearest folder above a path. */
export function nearestFolder<T>(values: ReadonlyMap<string, T>, atRoot: T): (path: string) => T {
  const known = new Map([['', atRoot], ...values]);
  const lookUp = (folder: string): T => {
    if (!known.has(folder)) known.set(folder, lookUp(folderOf(folder)));
    return known.get(folder) as T;
  };
  return known.size === 1 ? () => known.get('') as T : (path) => lookUp(folderOf(path));
}
