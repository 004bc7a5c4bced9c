import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

/** Nx's self-hosted remote cache, in memory and on loopback. */
export async function startCacheServer() {
  const entries = new Map<string, Buffer>();
  const server = createServer(async (request, response) => {
    const hash = /^\/v1\/cache\/(\w+)$/.exec(request.url ?? '')?.[1] ?? '';
    if (request.method === 'PUT') entries.set(hash, await buffer(request));
    response.statusCode = entries.has(hash) ? 200 : 404;
    response.end(request.method === 'GET' ? entries.get(hash) : undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    entries,
    env: {
      NX_SELF_HOSTED_REMOTE_CACHE_SERVER: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      NO_PROXY: '127.0.0.1',
    },
    close: () => server.close(),
  };
}
