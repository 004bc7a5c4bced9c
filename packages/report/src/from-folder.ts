import type { RenderOptions } from './render-options';

/** A path from the workspace root, as it opens from the user's folder. */
export function fromFolder(path: string, { pathPrefix = '', folder }: RenderOptions): string {
  if (!folder) return pathPrefix + path;
  const [from, to] = [folder.split('/'), path.split('/')];
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return '../'.repeat(from.length - shared) + to.slice(shared).join('/');
}
