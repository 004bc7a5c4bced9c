import { DebtError, messageOf } from '@nx-debt/core';
import { readText } from '@nx-debt/engine';
import { Refusal } from './comment';
import { type Job, type Thread, type Trigger, commitIn } from './job';

interface Event {
  pull_request?: { number?: number; base?: { ref?: string }; head?: { sha?: string } };
  merge_group?: { base_sha?: string };
  repository?: { default_branch?: string };
  number?: number;
  before?: string;
  forced?: boolean;
}

function readEvent(file: string | undefined): Event {
  try {
    const text = file && readText(file);
    if (text === undefined) throw new Error('there is no such file');
    return { ...(JSON.parse(text) as Event) };
  } catch (error) {
    throw new DebtError(`Cannot read the event that GITHUB_EVENT_PATH names: ${messageOf(error)}.`);
  }
}

function triggerOf(event: Event, env: NodeJS.ProcessEnv): Trigger {
  const { pull_request: request, merge_group: group } = event;
  const queued = commitIn('merge_group.base_sha', group?.base_sha);
  if (queued) return { kind: 'queue', base: queued };
  if (!request) {
    const before = env.GITHUB_EVENT_NAME === 'push' ? commitIn('before', event.before) : undefined;
    return { kind: 'push', before, isForced: event.forced, isProtected: env.GITHUB_REF_PROTECTED === 'true' };
  }
  // The event's base.sha is not used, since it can be older than the branch that was merged.
  return {
    kind: 'request',
    target: request.base?.ref ?? env.GITHUB_BASE_REF ?? '',
    isTrialMerge(head, parents) {
      if (head === request.head?.sha) return false;
      if (head === env.GITHUB_SHA && env.GITHUB_EVENT_NAME === 'pull_request_target')
        throw new DebtError(
          'On pull_request_target, the checkout lacks the pull request. Run this on pull_request.',
        );
      return parents.length === 2 && (head === env.GITHUB_SHA || parents[1] === request.head?.sha);
    },
  };
}

const threadOf = (repository: string, number: number): Thread => ({
  list: `repos/${repository}/issues/${number}/comments`,
  edit: (id) => ['PATCH', `repos/${repository}/issues/comments/${id}`],
  async findOwn(reports, get) {
    const byActions = reports.find(({ user }) => user?.login === 'github-actions[bot]');
    if (byActions) return byActions;
    try {
      const { id } = (await get('user')) as { id: number };
      return reports.find(({ user }) => user?.id === id);
    } catch (error) {
      // The token of a workflow or an app belongs to no user.
      if (error instanceof Refusal && error.isDenied) return reports.find(({ user }) => user?.type === 'Bot');
      throw error;
    }
  },
});

export function githubJob(env: NodeJS.ProcessEnv): Job {
  const event = readEvent(env.GITHUB_EVENT_PATH);
  const number = event.pull_request && (event.pull_request.number ?? event.number);
  const defaultBranch = event.repository?.default_branch;
  return {
    host: 'github',
    trigger: triggerOf(event, env),
    commit: commitIn('head.sha', event.pull_request?.head?.sha) ?? commitIn('GITHUB_SHA', env.GITHUB_SHA),
    run: Number(env.GITHUB_RUN_ID) || 0,
    defaultBranch,
    // A schedule runs there, and its event need not name the repository.
    isOnDefaultBranch:
      !event.pull_request &&
      (env.GITHUB_REF === `refs/heads/${defaultBranch}` || env.GITHUB_EVENT_NAME === 'schedule'),
    server: env.GITHUB_SERVER_URL,
    thread: number === undefined ? undefined : threadOf(env.GITHUB_REPOSITORY ?? '', number),
    api: {
      address: 'GITHUB_API_URL',
      token: 'GITHUB_TOKEN',
      advice: 'The token needs `pull-requests: write`, which a pull request from a fork does not get.',
    },
  };
}
