import { describeRepository } from '@nx-debt/engine';
import { nodeVersion } from './node-version';
import { packageManager } from './package-manager';
import { githubWorkflow, gitlabWorkflow, plain } from './workflows';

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
    'For a comment on merge requests, set NX_DEBT_GITLAB_TOKEN to an access token with the scope `api`. The code of any branch can read it, so give it the role Reporter in this project alone.',
};
const INCLUDE = `List it under \`include:\` in ${GITLAB_MAIN}, which was left as it is. Its job joins the branch and merge request pipelines that your other jobs start.`;

/** What `init --ci` writes. `read` takes paths from the workspace root, which may lead above it. */
export async function planWorkflow(
  host: CiHost,
  root: string,
  read: (path: string) => string | undefined,
): Promise<WorkflowPlan> {
  const { prefix, defaultBranch = 'main' } = await describeRepository(root);
  const names = prefix ? prefix.split('/') : [];
  const top = '../'.repeat(names.length);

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

  const folders = [plain(prefix), ...names.map((_, up) => names.slice(0, -1 - up).join('/'))];
  const readIn = (folder: string, file: string): string | undefined =>
    read('../'.repeat(folders.indexOf(folder)) + file);
  const node = nodeVersion(folders, readIn, Number.parseInt(process.versions.node));
  const setting = { prefix, defaultBranch, node, manager: packageManager(folders, readIn) };
  const content = host === 'github' ? githubWorkflow(setting) : gitlabWorkflow(setting, isIncluded);
  const lines = [`Wrote ${name}.`, ...(isIncluded ? [INCLUDE] : []), NEXT[host]];
  return { file: { path: top + name, content }, lines };
}
