import { ACTIONS, CodeHost, TOKEN } from '../../../../tools/testing/code-host';
import { keepComment } from './comment';
import { githubJob } from './github';
import { gitlabJob } from './gitlab';

const ANN = { id: 2, login: 'ann', type: 'User' };
const ROBOT = { id: 3, login: 'robot', type: 'User' };
const APP = { id: 4, login: 'debt[bot]', type: 'Bot' };
const report = (text: string) => `<!-- nx-debt -->\n${text}\n`;

let host: CodeHost;
beforeEach(async () => void (host = await new CodeHost().listen()));
afterEach(() => host.close());

const JOBS = {
  github: (run) =>
    githubJob({ ...host.github('pull_request', { pull_request: { number: 7 } }), GITHUB_RUN_ID: run }),
  gitlab: (run) => gitlabJob(host.mergeRequest('', { CI_PIPELINE_ID: run })),
};
const keep = (text: string, name = 'github', access = {}, limit?: number) =>
  keepComment(
    JOBS[name](),
    { address: host.address, token: TOKEN, ...access },
    { text: report(text) },
    limit,
  );
const texts = () => host.comments.map(({ body }) => body.replace(/\n<!-- run \d+ -->\n$/, ''));

it.each(['github', 'gitlab'])("lets no older run on %s overwrite a newer one's comment", async (name) => {
  host.self = ROBOT;
  const say = async (run: string, isInterim = false) => {
    await keepComment(
      JOBS[name](run),
      { address: host.address, token: TOKEN },
      { text: report(run), isInterim },
    );
    return texts();
  };
  expect(await say('8', true)).toEqual([]);
  expect(await say('9')).toEqual([report('9')]);
  expect(await say('10', true)).toEqual([report('10')]);
  expect(await say('9')).toEqual([report('10')]);
});

it("finds the request of a GitLab branch's pipeline, unless that judges only a push", () => {
  const list = (CI_COMMIT_BRANCH, CI_COMMIT_REF_PROTECTED) =>
    gitlabJob(
      host.gitlab({ CI_COMMIT_BRANCH, CI_COMMIT_REF_PROTECTED, CI_OPEN_MERGE_REQUESTS: 'a/b!7,c/d!8' }),
    ).thread?.list;
  expect([list('topic', 'false'), list('next', 'true'), list('main', 'false')]).toEqual([
    'projects/a%2Fb/merge_requests/7/notes',
    undefined,
    undefined,
  ]);
});

it.each([
  ['github', ACTIONS],
  ['github', APP],
  ['github', ROBOT],
  ['gitlab', ROBOT],
])("keeps one comment on %s among hundreds, and leaves a person's copy alone, as %j", async (name, self) => {
  host.self = self;
  host.add(report('## copied'), ANN);
  for (let count = 0; count < 250; count++) host.add('Looks good.', ANN);
  for (const text of ['## one', '## two']) expect(await keep(text, name)).toBeUndefined();
  expect(texts().filter((body) => body.startsWith('<!--'))).toEqual([report('## copied'), report('## two')]);
  expect(host.requests.filter((it) => !it.startsWith('GET'))).toHaveLength(2);
});

it('keeps a comment for each workspace of a repository', async () => {
  for (const text of ['# web\n1', '## top', '# api\n1', '# web\n2', '## top again']) await keep(text);
  expect(texts()).toEqual(['# web\n2', '## top again', '# api\n1'].map(report));
});

it.each([
  [
    'a read-only token',
    (method, it) => method === 'POST' && it.writeHead(403).end(TOKEN),
    /403\. The token needs/,
  ],
  [
    'a rate limit',
    (_, it) => it.writeHead(403, { 'x-ratelimit-remaining': 0 }).end(),
    /403, for its rate limit\.$/,
  ],
  ['an outage', (_, it) => it.writeHead(502).end(), /502\.$/],
  ['a redirect', (_, it) => it.writeHead(307, { location: `${host.address}/moved` }).end(), /307\.$/],
  ['a page that is no JSON', (_, it) => it.end(TOKEN), /not understood\.$/],
  ['a dropped connection', (_, it) => it.destroy(), /cannot be reached/],
])('says why it wrote nothing after %s', async (_, intercept, message) => {
  host.intercept = intercept;
  const cause = await keep('## one');
  expect([cause, host.comments]).toEqual([expect.stringMatching(message), []]);
  expect(`${cause} ${host.requests}`).not.toMatch(new RegExp(`${TOKEN}|moved`));
});

it('gives up on an API that does not answer', async () => {
  host.intercept = () => true;
  expect(await keep('## one', 'github', {}, 100)).toBe('The API did not finish within 0.1 seconds.');
});

it('calls nothing without an address or a usable token', async () => {
  expect(await keep('', 'github', { address: undefined })).toBe('GITHUB_API_URL is not set.');
  expect(await keep('', 'gitlab', { token: '' })).toMatch(/^NX_DEBT_GITLAB_TOKEN is not set/);
  expect(await keep('', 'github', { token: 'a\nb' })).toBe('GITHUB_TOKEN has a character that no token has.');
  expect(host.requests).toEqual([]);
});
