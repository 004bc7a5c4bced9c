import type { CodeHost, PageDetails } from '@nx-debt/core';

/** A URL or `user@host:path`. Credentials and the query match outside the groups, so they are never passed on. */
const REMOTE =
  /^(?:(?<scheme>[\w+]+):\/\/)?(?:[^/]*@)?(?<host>[\w-]+(?:\.[\w-]+)*)(?::(?<port>\d+)(?=\/))?[:/]\/?(?<path>(?:[\w.~-]+\/)*?[\w.~-]+?)(?:\.git)?\/?(?:[?#].*)?$/;

function kindOf(host: string, env: NodeJS.ProcessEnv): CodeHost['kind'] | undefined {
  // A name without a dot is an alias from the user's SSH config.
  if (!host.includes('.')) return undefined;
  if (/^github\.|\.ghe\.com$/.test(host) || env.GITHUB_SERVER_URL?.endsWith(`//${host}`)) return 'GitHub';
  return host.startsWith('gitlab.') || env.CI_SERVER_HOST === host ? 'GitLab' : undefined;
}

/** The repository that a remote's URL names; undefined for a local path, or any form that is not known to be safe. */
export function parseRemote(remote: string, env: NodeJS.ProcessEnv): PageDetails['repository'] {
  const { scheme = '', host: given, port, path = '' } = REMOTE.exec(remote)?.groups ?? {};
  if (!given) return undefined;
  const host = given
    .toLowerCase()
    .replace(/^(?:www\.|ssh\.|altssh\.)?(git(?:hub|lab)\.com)(?:-[\w-]+)?$/, '$1');
  const kind = kindOf(host, env);
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (!kind) return { name };
  const isWeb = /^https?$/.test(scheme);
  return {
    name,
    host: { kind, url: `${isWeb ? scheme : 'https'}://${host}${isWeb && port ? `:${port}` : ''}/${path}` },
  };
}
