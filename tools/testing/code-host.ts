import { once } from 'node:events';
import { type ServerResponse, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { Folder } from './folder';

export const TOKEN = 'stand-in-token';
export const ACTIONS = { id: 1, login: 'github-actions[bot]', type: 'Bot' };

const THREAD = /^\/api\/(?:repos\/acme\/shop\/issues\/7\/comments|projects\/5\/merge_requests\/7\/notes)$/;
const EDIT =
  /^(?:PATCH \/api\/repos\/acme\/shop\/issues\/comments|PUT \/api\/projects\/5\/merge_requests\/7\/notes)\/(\d+)$/;

/** Stands in on loopback for the comments of request 7, on GitHub and on GitLab. */
export class CodeHost {
  comments: { id: number; body: string; user: typeof ACTIONS; author: typeof ACTIONS }[] = [];
  requests: string[] = [];
  /** The token's owner. On GitHub, a bot cannot ask who it is. */
  self = ACTIONS;
  /** Answers in the API's place, if it returns something. */
  intercept?: (method: string, response: ServerResponse) => unknown;
  readonly #server = createServer(async (request, response) => {
    const { method = '', url = '', headers } = request;
    const { pathname, searchParams } = new URL(url, this.address);
    this.requests.push(`${method} ${pathname}`);
    const answer = (status: number, body: unknown = {}) =>
      response.writeHead(status).end(JSON.stringify(body));
    if (this.intercept?.(method, response)) return;
    if (headers.authorization !== `Bearer ${TOKEN}`) return answer(401);
    if (pathname === '/api/user') return answer(this.self.type === 'Bot' ? 403 : 200, this.self);
    if (method === 'GET' && THREAD.test(pathname)) {
      const size = Math.min(100, Number(searchParams.get('per_page') ?? 30));
      const start = size * (Number(searchParams.get('page') ?? 1) - 1);
      return answer(200, this.comments.slice(start, start + size));
    }
    const { body } = (await json(request).catch(() => ({}))) as { body: string };
    if (method === 'POST' && THREAD.test(pathname)) return answer(201, this.add(body, this.self));
    const edited = this.comments.find(({ id }) => id === Number(EDIT.exec(`${method} ${pathname}`)?.[1]));
    return edited ? answer(200, Object.assign(edited, { body })) : answer(404);
  });

  get address() {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/api`;
  }

  add(body: string, user: typeof ACTIONS) {
    const comment = { id: this.comments.length + 1, body, user, author: user };
    this.comments.push(comment);
    return comment;
  }

  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  close() {
    this.#server.close().closeAllConnections();
  }

  /** The variables of a job of GitHub Actions, without the token. */
  github(name: string, event: object, sha = '', ref = 'refs/heads/main'): Record<string, string> {
    const files = new Folder({ event: { repository: { default_branch: 'main' }, ...event }, summary: '' });
    return {
      GITHUB_ACTIONS: 'true',
      GITHUB_API_URL: this.address,
      GITHUB_REPOSITORY: 'acme/shop',
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: files.path('event'),
      GITHUB_STEP_SUMMARY: files.path('summary'),
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
    };
  }

  /** Opens or updates request 7 for a branch of `origin`, and returns its trial merge with a job's variables. */
  pullRequest(origin: Folder, branch: string) {
    const sha = trialMerge(origin, 'main', branch);
    const [head, stale] = [origin.git('rev-parse', branch), origin.git('merge-base', 'main', branch)];
    const event = { pull_request: { number: 7, head: { sha: head }, base: { ref: 'main', sha: stale } } };
    return { sha, env: this.github('pull_request', event, sha, 'refs/pull/7/merge') };
  }

  gitlab(variables: Record<string, string>): Record<string, string> {
    return { GITLAB_CI: 'true', CI_API_V4_URL: this.address, CI_DEFAULT_BRANCH: 'main', ...variables };
  }

  mergeRequest(base: string, variables: Record<string, string> = {}) {
    return this.gitlab({
      CI_PROJECT_ID: '6',
      CI_MERGE_REQUEST_PROJECT_ID: '5',
      CI_MERGE_REQUEST_IID: '7',
      CI_MERGE_REQUEST_EVENT_TYPE: 'detached',
      CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
      CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
      ...variables,
    });
  }
}

/** Merges a branch as a host does, on no branch. */
export function trialMerge(origin: Folder, base: string, branch: string) {
  origin.git('switch', '-q', '--detach', base);
  origin.git('merge', '-q', '--no-ff', '--no-edit', branch);
  origin.git('update-ref', 'refs/pull/7/merge', 'HEAD');
  origin.git('switch', '-q', branch);
  return origin.git('rev-parse', 'refs/pull/7/merge');
}

/** A job's checkout: one commit, detached, with no branch. */
export function shallowClone(origin: Folder, revision: string) {
  const folder = new Folder();
  folder.git('init', '-q');
  folder.git('remote', 'add', 'origin', pathToFileURL(origin.root).href);
  folder.git('fetch', '-q', '--depth=1', 'origin', origin.git('rev-parse', revision));
  folder.git('switch', '-q', '--detach', 'FETCH_HEAD');
  return folder;
}
