import { messageOf } from '@nx-debt/core';
import type { Comment, Job, Thread } from './job';

const TIME_LIMIT_MS = 15_000;
const PAGE_SIZE = 100;

/** An answer of the API that is no success. Its text is left unread, since it may repeat the request. */
export class Refusal extends Error {
  /** The token may not do this. */
  readonly isDenied: boolean;

  constructor({ status, headers }: Response) {
    const isLimit =
      status === 429 || headers.has('retry-after') || headers.get('x-ratelimit-remaining') === '0';
    super(`The API answered ${status}${isLimit && status < 500 ? ', for its rate limit' : ''}.`);
    this.isDenied = !isLimit && [401, 403, 404].includes(status);
  }
}

type Call = (method: string, path: string, body?: string) => Promise<unknown>;

/** Addresses come from `address` alone: neither a redirect nor a link to the next page can take the token elsewhere. */
function callerOf(address: string, token: string, signal: AbortSignal): Call {
  return async (method, path, body) => {
    const response = await fetch(`${address.replace(/\/+$/, '')}/${path}`, {
      method,
      headers: {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        'user-agent': 'nx-debt',
      },
      body: body === undefined ? undefined : JSON.stringify({ body }),
      redirect: 'manual',
      signal,
    });
    if (!response.ok) throw new Refusal(response);
    return method === 'GET' ? response.json() : response.body?.cancel();
  };
}

/** The hidden marker, with the heading that tells the workspaces of one repository apart. */
const startOf = (body = ''): string | undefined =>
  /^<!--.*?-->(\n# .*)?/.exec(body.replaceAll('\r', ''))?.[0];

/** What a run has to say. `isInterim` if it is worth no comment of its own, and only replaces an earlier run's. */
interface Message {
  text: string;
  isInterim?: boolean;
}

const signed = (text: string, { commit, run }: Job): string =>
  `${text}\n${commit ? `Commit ${commit}\n` : ''}<!-- run ${run} -->\n`;
const runOf = ({ body = '' }: Comment): number => Number(/<!-- run (\d+) -->\s*$/.exec(body)?.[1] ?? 0);

async function upsert(call: Call, thread: Thread, job: Job, { text, isInterim }: Message): Promise<void> {
  const body = signed(text, job);
  const reports: Comment[] = [];
  for (let page = 1, isLast = false; !isLast; page++) {
    const comments = await call('GET', `${thread.list}?per_page=${PAGE_SIZE}&page=${page}`);
    if (!Array.isArray(comments)) throw new SyntaxError();
    reports.push(...(comments as Comment[]).filter((it) => startOf(it.body) === startOf(body)));
    isLast = comments.length < PAGE_SIZE;
  }
  const own = reports.length > 0 ? await thread.findOwn(reports, (path) => call('GET', path)) : undefined;
  if (!own && !isInterim) await call('POST', thread.list, body);
  if (own && runOf(own) <= job.run) await call(...thread.edit(own.id), body);
}

/** Keeps one comment of the job's request up to date. It never rejects, and resolves to why it failed, if it did. */
export async function keepComment(
  job: Job,
  { address, token }: { address?: string; token?: string },
  message: Message,
  timeLimitMs = TIME_LIMIT_MS,
): Promise<string | undefined> {
  const { thread, api } = job;
  if (!thread) return undefined;
  if (!token) return `${api.token} is not set. ${api.advice}`;
  if (!address) return `${api.address} is not set.`;
  // The error of fetch would quote it.
  if (/[^!-~]/.test(token)) return `${api.token} has a character that no token has.`;
  const signal = AbortSignal.timeout(timeLimitMs);
  try {
    await upsert(callerOf(address, token, signal), thread, job, message);
    return undefined;
  } catch (error) {
    if (signal.aborted) return `The API did not finish within ${timeLimitMs / 1000} seconds.`;
    if (error instanceof Refusal) return error.isDenied ? `${error.message} ${api.advice}` : error.message;
    if ((error as Error).name === 'SyntaxError') return "The API's answer was not understood.";
    return `The API cannot be reached: ${messageOf((error as Error).cause ?? error)}.`;
  }
}
