import { withProgress } from './progress';

const { isTTY } = process.stderr;
let written;

beforeEach(() => {
  written = [];
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { TERM: 'xterm' });
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(text) > 0);
});

afterEach(() => {
  process.stderr.isTTY = isTTY;
  jest.useRealTimers();
  jest.restoreAllMocks();
});

const lintFor = (ms, options) =>
  withProgress(options, async ({ onStatus, onExplain }) => {
    onStatus('running eslint on libs/\x1b[2Jui in the base (3 parts left)');
    jest.advanceTimersByTime(ms);
    onExplain?.('eslint runs 1 part.');
  });

it.each([
  ['a pipe', false, {}],
  ['Nx', true, { isLog: true }],
])('writes a line now and then for %s', async (_, isTerminal, options) => {
  process.stderr.isTTY = isTerminal;
  await lintFor(4000, options);
  expect(written).toEqual([]);
  await lintFor(21_000, options);
  const line = expect.stringMatching(/^Running eslint on libs\/.*ui in the base \(3 parts left\)\n$/);
  expect(written).toEqual([line, line]);
  expect(written.join('')).not.toContain('\x1b');
});

it('redraws one line on a terminal, and takes it away before it explains', async () => {
  process.stderr.isTTY = true;
  await lintFor(650, { explain: true });
  const drawn = expect.stringMatching(/^\r[^\n]*Running eslint on[^\n]*$/);
  expect(written).toEqual([drawn, drawn, '\r\x1b[K', 'eslint runs 1 part.\n']);
  expect(jest.getTimerCount()).toBe(0);
});
