import { describeRepository } from '@nx-debt/engine';
import { packageManager } from './package-manager';
import { githubWorkflow, gitlabWorkflow } from './workflows';

export type CiHost = 'github' | 'gitlab';

export interface WorkflowPlan {
  /** Absent if there is one already. Its path is from the workspace root. */
  file?: { path: string; content: string };
  /** What to tell the user. */
  lines: string[];
}

const GITLAB_MAIN = '.gitlab-ci.yml';
const GITLAB_PART = '.gitlab/debt.yml';
const NEXT: Record<CiHost, string> = {
  github: 'To block merges, make its job `debt` a required check.',
  gitlab:
    'For a comment on merge requests, set NX_DEBT_GITLAB_TOKEN to an access token with the scope `api`.',
};
const INCLUDE = `List it under \`include:\` in ${GITLAB_MAIN}, which was left as it is. Its job runs in the stage \`test\`.`;
/** Of a branch's pipeline and a merge request's, only the second decides whether the request may be merged. */
const SECOND_PIPELINE = `Give ${GITLAB_MAIN} \`workflow: rules\` for \`merge_request_event\` too. Otherwise this job gets a pipeline of its own, and a failure of your other jobs no longer blocks a merge.`;

/** What `init --ci` writes. `read` takes paths from the workspace root, which may lead above it. */
export async function planWorkflow(
  host: CiHost,
  root: string,
  read: (path: string) => string | undefined,
): Promise<WorkflowPlan> {
  const { prefix, defaultBranch = 'main' } = await describeRepository(root);
  const depth = prefix ? prefix.split('/').length : 0;
  const folders = Array.from({ length: depth + 1 }, (_, up) => '../'.repeat(up));
  const top = '../'.repeat(depth);

  const pipeline = host === 'gitlab' ? read(top + GITLAB_MAIN) : undefined;
  const isIncluded = pipeline !== undefined && !pipeline.includes('nx-debt ci');
  const gitlabName = isIncluded ? GITLAB_PART : GITLAB_MAIN;
  const name = host === 'github' ? '.github/workflows/debt.yml' : gitlabName;
  const existing = read(top + name);
  if (existing !== undefined) {
    const other = existing.includes(prefix)
      ? ''
      : ` It does not name ${prefix}, so add a job for that folder.`;
    return { lines: [`${name} already exists, and was left as it is.${other}`] };
  }

  const node = Number.parseInt(process.versions.node);
  const setting = { prefix, defaultBranch, node, manager: packageManager(folders, read, node) };
  const content = (host === 'github' ? githubWorkflow : gitlabWorkflow)(setting);
  const lines = [`Wrote ${name}.`];
  if (isIncluded) lines.push(INCLUDE);
  if (isIncluded && !/merge_request/i.test(pipeline)) lines.push(SECOND_PIPELINE);
  lines.push(NEXT[host]);
  return { file: { path: top + name, content }, lines };
}
