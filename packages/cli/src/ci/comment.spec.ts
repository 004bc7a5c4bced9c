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
  github: () => githubJob(host.github('pull_request', { pull_request: { number: 7 } })),
  gitlab: () => gitlabJob(host.mergeRequest('')),
};
const keep = (text: string, name = 'github', access = {}, limit?: number) =>
  keepComment(JOBS[name](), { address: host.address, token: TOKEN, ...access }, report(text), limit);

it.each([
  ['github', ACTIONS],
  ['github', APP],
  ['github', ROBOT],
  ['gitlab', ROBOT],
])("keeps one comment on %s among hundreds, and leaves a person's copy alone, as %j", async (name, self) => {
  host.self = self;
  host.add(report('## copied'), ANN);
  for (let count = 0; count < 250; count++) host.add('Looks good.', ANN);
  for (const text of ['## one', '## two', '## two']) expect(await keep(text, name)).toBeUndefined();
  expect(host.comments.map(({ body }) => body).filter((body) => body.startsWith('<!--'))).toEqual([
    report('## copied'),
    report('## two'),
  ]);
  expect(host.requests.filter((it) => !it.startsWith('GET'))).toHaveLength(2);
});

it('keeps a comment for each workspace of a repository', async () => {
  for (const text of ['# web\n1', '## top', '# api\n1', '# web\n2', '## top again']) await keep(text);
  expect(host.comments.map(({ body }) => body)).toEqual(['# web\n2', '## top again', '# api\n1'].map(report));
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
