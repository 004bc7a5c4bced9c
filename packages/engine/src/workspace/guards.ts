import { DebtError, messageOf, plural, someOf } from '@nx-debt/core';
import { DEBT_FOLDER } from '../files';
import { askFields, askGit } from '../git/ask-git';
import type { Repository } from '../git/repository';
import type { WorkTree } from '../git/work-tree';
import type { CommonOptions } from '../options';
import { needRepository } from './locate';

const SHOWN_FILES = 5;

const ask = (repository: Repository, ...args: string[]): Promise<string> => askGit(repository, args);

async function cleanProblem(repository: Repository): Promise<string | undefined> {
  const lines = await askFields(repository, [
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '-unormal',
    '--',
    ':/',
    `:!${DEBT_FOLDER}`,
  ]);
  if (lines.length === 0) return undefined;
  const paths = lines.map((line) => line.slice(3));
  return `the work tree has uncommitted changes: ${someOf(paths, SHOWN_FILES)}. Commit or stash them.`;
}

/** Asks the remote itself, since the last fetch may be old, and fetches nothing. */
async function upToDateProblem(repository: Repository, branch: string): Promise<string | undefined> {
  if (branch === '') return 'HEAD is detached, so it has no upstream. Check out a branch.';
  const format = '--format=%(objectname) %(upstream:remotename) %(upstream:remoteref) %(upstream:short)';
  const [head, remote, ref, upstream] = (
    await ask(repository, 'for-each-ref', format, `refs/heads/${branch}`)
  ).split(' ');
  if (!remote || !ref)
    return `${branch} has no upstream. Set one with \`git push --set-upstream origin ${branch}\`.`;
  let listing: string;
  try {
    listing = await ask(repository, 'ls-remote', '--', remote, ref);
  } catch (error) {
    return `${remote} could not be reached. ${messageOf(error)}`;
  }
  const theirs = listing
    .split('\n')
    .find((line) => line.endsWith(`\t${ref}`))
    ?.split('\t')[0];
  if (theirs === head) return undefined;
  if (theirs === undefined) return `${upstream} no longer exists. Push ${branch}.`;
  const counts = await ask(repository, 'rev-list', '--left-right', '--count', `${head}...${theirs}`).catch(
    () => undefined,
  );
  if (counts === undefined)
    return `${branch} is behind ${upstream}, which has commits that were not fetched. Run \`git pull\`.`;
  const [ahead = 0, behind = 0] = counts.split('\t').map(Number);
  if (ahead === 0) return `${branch} is ${plural(behind, 'commit')} behind ${upstream}. Run \`git pull\`.`;
  if (behind === 0) return `${branch} is ${plural(ahead, 'commit')} ahead of ${upstream}. Run \`git push\`.`;
  return `${branch} has diverged from ${upstream}: ${ahead} ahead, ${behind} behind. Pull, then push.`;
}

/** Throws unless the work tree is the revision that the options ask for. Each refusal is listed. */
export async function applyGuards(root: string, workTree: WorkTree, options: CommonOptions): Promise<void> {
  const repository = needRepository({ root, ...workTree }, 'A --require flag');
  const branch = await ask(repository, 'branch', '--show-current');
  const { requireBranch, requireClean, requireUpToDate } = options;
  const problems = {
    'require-branch':
      requireBranch !== undefined &&
      branch !== requireBranch &&
      `${branch ? `the branch is ${branch}` : 'HEAD is detached'}, not ${branch ? '' : 'on '}${requireBranch}.`,
    'require-clean': requireClean && (await cleanProblem(repository)),
    'require-up-to-date': requireUpToDate && (await upToDateProblem(repository, branch)),
  };
  const refusals = Object.entries(problems).flatMap(([flag, problem]) =>
    problem ? `--${flag}: ${problem}` : [],
  );
  if (refusals.length > 0) throw new DebtError(refusals.join('\n'));
}
