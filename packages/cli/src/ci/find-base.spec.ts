import { openClone } from '@nx-debt/engine';
import { type Folder, repository } from '@nx-debt/testing';
import { CodeHost, shallowClone, trialMerge } from '../../../../tools/testing/code-host';
import { fetchNamedBase, findBase } from './find-base';
import { githubJob } from './github';
import { gitlabJob } from './gitlab';

const NONE = '0'.repeat(40);
const GONE = 'f'.repeat(40);
const host = new CodeHost();
let origin: Folder;
const at = (revision: string) => origin.git('rev-parse', revision);

// Three commits, then the fork. From there, main has two more and topic three.
beforeAll(async () => {
  await host.listen();
  origin = repository();
  const grow = (name: string, count: number) =>
    Array.from({ length: count }, (_, index) => origin.write({ [name]: `${index}` }).commit());
  grow('old', 3);
  origin.git('tag', 'fork');
  grow('theirs', 2);
  origin.git('switch', '-qc', 'topic', 'fork');
  grow('ours', 3);
});
afterAll(() => host.close());

/** The commit that `compare` will take, with the note. */
async function baseIn(folder: Folder, env: Record<string, string>) {
  const job = env.GITLAB_CI ? gitlabJob(env) : githubJob(env);
  const { hash, note } = await findBase(await openClone(folder.root), job);
  return [folder.git('merge-base', 'HEAD', hash), ...(note ? [note] : [])];
}
const baseOf = (head: string, env: Record<string, string>) => baseIn(shallowClone(origin, head), env);
const push = (before: string, forced: boolean, branch = 'main') =>
  host.github('push', { before, forced }, '', `refs/heads/${branch}`);
const guarded = (before: string, forced: boolean) => ({
  ...push(before, forced, 'topic'),
  GITHUB_REF_PROTECTED: 'true',
});

describe('on GitHub', () => {
  it("takes a trial merge's first parent over the event's base, and fetches only the parents", async () => {
    const { sha, env } = host.pullRequest(origin, 'topic');
    const folder = shallowClone(origin, sha);
    expect(await baseIn(folder, env)).toEqual([at('main')]);
    expect(folder.git('rev-list', '--count', '--all', 'HEAD')).toBe('3');
  });

  it("finds the fork of a checkout of the request's own head, also if that is a merge", async () => {
    expect(await baseOf('topic', host.pullRequest(origin, 'topic').env)).toEqual([at('fork')]);
    const sha = trialMerge(origin, 'topic', 'main');
    const event = { pull_request: { head: { sha }, base: { ref: 'main' } } };
    expect(await baseOf(sha, host.github('pull_request', event, sha))).toEqual([at('main')]);
  });

  it('refuses a checkout that lacks the request', async () => {
    const env = host.github(
      'pull_request_target',
      { pull_request: { head: { sha: at('topic') } } },
      at('main'),
    );
    await expect(baseOf('main', env)).rejects.toThrow('Run this on pull_request.');
  });

  it('does not compare another checkout with itself', async () => {
    const env = host.github('workflow_run', {}, at('main'));
    await expect(baseOf('topic', env)).rejects.toThrow('Name the base with --base.');
    expect(await baseOf('main', env)).toContain(at('main'));
  });

  it('takes the entry ahead in a merge queue', async () => {
    const env = host.github('merge_group', { merge_group: { base_sha: at('topic~2') } });
    expect(await baseOf('topic', env)).toEqual([at('topic~2')]);
  });

  it('judges all the commits of a push', async () => {
    expect(await baseOf('main', push(at('main~3'), false))).toEqual([at('main~3')]);
  });

  it('judges the whole of a branch that is not protected, less what it has merged in', async () => {
    const again = push(at('topic~'), false, 'topic');
    expect(await baseOf('topic', again)).toEqual([at('fork')]);
    expect(await baseOf(trialMerge(origin, 'topic', 'main'), again)).toEqual([at('main')]);
    expect(await baseOf('topic', guarded(at('topic~'), false))).toEqual([at('topic~')]);
  });

  it('says what a first or forced push is compared with', async () => {
    const said = (text: string) => expect.stringContaining(text);
    expect(await baseOf('topic', guarded(NONE, false))).toEqual([at('fork'), said('with main')]);
    expect(await baseOf('topic', guarded(GONE, true))).toEqual([at('fork'), said('with main')]);
    expect(await baseOf('main', push(at('topic'), true))).toEqual([at('fork'), said('that it kept')]);
    expect(await baseOf('main', push(GONE, true))).toEqual([at('main~'), said('Only its last commit')]);
    expect(await baseOf('main', push(NONE, false))).toEqual([at('main'), said('no change to judge')]);
  });

  it('lets no text of an event reach git as an option', async () => {
    await expect(baseOf('main', push('--all', false))).rejects.toThrow('before is not the hash of a commit');
  });
});

describe('on GitLab', () => {
  it("takes a request's own base, and not the target branch of a fork", async () => {
    expect(await baseOf('topic', host.mergeRequest(at('topic~2')))).toEqual([at('topic~2')]);
  });

  it('takes the car ahead in a merge train, with or without a merge commit', async () => {
    const train = (target: string) =>
      host.mergeRequest(at('fork'), {
        CI_MERGE_REQUEST_EVENT_TYPE: 'merge_train',
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA: at(target),
      });
    expect(await baseOf(trialMerge(origin, 'main', 'topic'), train('main~'))).toEqual([at('main')]);
    expect(await baseOf('topic', train('topic~'))).toEqual([at('topic~')]);
  });

  it.each([
    ['true', 'topic~'],
    ['false', 'fork'],
  ])('compares a push to a branch whose protection is %s with %s', async (CI_COMMIT_REF_PROTECTED, base) => {
    const env = { CI_COMMIT_BRANCH: 'topic', CI_COMMIT_BEFORE_SHA: at('topic~'), CI_COMMIT_REF_PROTECTED };
    expect(await baseOf('topic', host.gitlab(env))).toEqual([at(base)]);
  });

  it('tells a forced push from a plain one by the history', async () => {
    const pushed = (before: string) =>
      host.gitlab({ CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: at(before) });
    expect(await baseOf('main', pushed('main~3'))).toEqual([at('main~3')]);
    expect(await baseOf('main', pushed('topic'))).toEqual([at('fork'), expect.stringContaining('replaced')]);
  });
});

it('does not settle for an old merge base while a newer one is cut off', async () => {
  // The merge's second parent is an ancestor of main that two levels of history reach.
  const merge = origin.git('commit-tree', '-m', 'merge', '-p', 'topic', '-p', 'fork~', 'topic^{tree}');
  const folder = shallowClone(origin, merge);
  folder.git('fetch', '-q', '--depth=2', 'origin', merge);
  folder.git('fetch', '-q', '--depth=4', 'origin', 'main');
  expect(folder.git('merge-base', 'HEAD', at('main'))).toBe(at('fork~'));
  expect(await baseIn(folder, push(NONE, false, 'topic'))).toContain(at('fork'));
});

it('needs no remote in a full clone, and says so when a shallow one cannot fetch', async () => {
  const env = push(at('main~3'), false);
  const [full, shallow] = [shallowClone(origin, 'main'), shallowClone(origin, 'main')];
  full.git('fetch', '-q', '--unshallow', 'origin');
  for (const folder of [full, shallow]) folder.git('remote', 'set-url', 'origin', folder.path('missing'));
  expect(await baseIn(full, env)).toEqual([at('main~3')]);
  await expect(baseIn(shallow, env)).rejects.toThrow('give this step GITHUB_TOKEN');
});

it('fetches a base that is named, and leaves any other name to compare', async () => {
  const folder = shallowClone(origin, 'topic');
  const clone = await openClone(folder.root);
  expect(await fetchNamedBase(clone, 'refs/heads/main')).toEqual({
    hash: at('main'),
    name: 'refs/heads/main',
  });
  expect(folder.git('merge-base', 'HEAD', 'origin/main')).toBe(at('fork'));
  for (const name of ['HEAD~2', 'v1'])
    expect(await fetchNamedBase(clone, name)).toEqual({ hash: name, name });
});
