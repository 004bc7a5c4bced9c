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

export function gitlabJob(env: NodeJS.ProcessEnv): Job {
  const { CI_MERGE_REQUEST_IID: request, CI_DEFAULT_BRANCH: defaultBranch } = env;
  const project = env.CI_MERGE_REQUEST_PROJECT_ID ?? env.CI_PROJECT_ID ?? '';
  return {
    host: 'gitlab',
    trigger: triggerOf(env),
    defaultBranch,
    isOnDefaultBranch: defaultBranch !== undefined && env.CI_COMMIT_BRANCH === defaultBranch,
    thread: request ? threadOf(project, request) : undefined,
    api: {
      address: 'CI_API_V4_URL',
      token: 'NX_DEBT_GITLAB_TOKEN',
      advice: 'The token needs the scope `api`, and its variable must not be protected.',
    },
  };
}
