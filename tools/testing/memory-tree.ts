import { Cache } from '../../packages/engine/src/cache';
import { viewsOf } from '../../packages/engine/src/projects/reach/views';

/** The views of a tree that exists only in memory. Objects are written as JSON, and git ignores the folders `dist` and `made`. */
export function viewsIn(given: Record<string, unknown>, links: Record<string, string> = {}) {
  const all = new Map(
    Object.entries(given)
      .filter(([, content]) => content !== undefined)
      .map(([path, it]) => [
        path,
        { path, bytes: Buffer.from(typeof it === 'string' ? it : JSON.stringify(it)) },
      ]),
  );
  const isIgnored = ({ path }) => /(^|\/)(dist|made)\//.test(path);
  const tree = {
    files: new Map([...all].filter(([, entry]) => !isIgnored(entry) && !entry.path.startsWith('../'))),
    allFiles: async () => all,
    links: async () => new Map(Object.entries(links)),
    idsOf: async (entries) =>
      new Map([...entries].map(({ path, bytes }) => [path, bytes.toString('base64')])),
    isAsListed: () => true,
    isIgnored,
  };
  return viewsOf(
    {
      root: '/top/workspace',
      repository: { top: '/top', prefix: 'workspace' } as never,
      isNx: false,
      cache: new Cache('', undefined),
    },
    tree as never,
  );
}
