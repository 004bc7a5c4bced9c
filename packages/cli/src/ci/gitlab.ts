import { type Job, type Thread, type Trigger, commitIn } from './job';

function triggerOf(env: NodeJS.ProcessEnv): Trigger {
  const commit = (name: string): string | undefined => commitIn(name, env[name]);
  if (!env.CI_MERGE_REQUEST_IID)
    return {
      kind: 'push',
      before: commit('CI_COMMIT_BEFORE_SHA'),
      isProtected: env.CI_COMMIT_REF_PROTECTED === 'true',
    };
  const isMerged = ['merged_result', 'merge_train'].includes(env.CI_MERGE_REQUEST_EVENT_TYPE ?? '');
  // Hashes come first: in a fork's pipeline, `origin` is the fork, whose copy of the target branch may be old.
  return {
    kind: 'request',
    target: env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME ?? '',
    isTrialMerge: (_, parents) => isMerged && parents.length === 2,
    base:
      (isMerged ? commit('CI_MERGE_REQUEST_TARGET_BRANCH_SHA') : undefined) ??
      commit('CI_MERGE_REQUEST_DIFF_BASE_SHA'),
  };
}

function threadOf(project: string, request: string): Thread {
  const list = `projects/${project}/merge_requests/${request}/notes`;
  return {
    list,
    edit: (id) => ['PUT', `${list}/${id}`],
    async findOwn(reports, get) {
      const { id } = (await get('user')) as { id: number };
      return reports.find(({ author }) => author?.id === id);
    },
  };
}

/** A branch's pipeline knows its open requests too, as in `acme/shop!7`. That of a protected branch judges only one push. */
function requestThread(env: NodeJS.ProcessEnv): Thread | undefined {
  if (env.CI_MERGE_REQUEST_IID)
    return threadOf(env.CI_MERGE_REQUEST_PROJECT_ID ?? env.CI_PROJECT_ID ?? '', env.CI_MERGE_REQUEST_IID);
  if (env.CI_COMMIT_REF_PROTECTED === 'true' || env.CI_COMMIT_BRANCH === env.CI_DEFAULT_BRANCH)
    return undefined;
  const [, project, request] = /^([^!,]+)!(\d+)/.exec(env.CI_OPEN_MERGE_REQUESTS ?? '') ?? [];
  return project && request ? threadOf(encodeURIComponent(project), request) : undefined;
}

export function gitlabJob(env: NodeJS.ProcessEnv): Job {
  const defaultBranch = env.CI_DEFAULT_BRANCH;
  const commit = env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA
    ? 'CI_MERGE_REQUEST_SOURCE_BRANCH_SHA'
    : 'CI_COMMIT_SHA';
  return {
    host: 'gitlab',
    trigger: triggerOf(env),
    commit: commitIn(commit, env[commit]),
    run: Number(env.CI_PIPELINE_ID) || 0,
    defaultBranch,
    isOnDefaultBranch: defaultBranch !== undefined && env.CI_COMMIT_BRANCH === defaultBranch,
    thread: requestThread(env),
    api: {
      address: 'CI_API_V4_URL',
      token: 'NX_DEBT_GITLAB_TOKEN',
      advice: 'The token needs the scope `api`, and its variable must not be protected.',
    },
  };
}
