import { codeTest, readCustom, readLines, readSarif } from './index';

const result = (artifactLocation, rest = {}) => ({
  ruleId: 'R',
  locations: [{ physicalLocation: { artifactLocation } }],
  ...rest,
});
const sarif = (results, rest = {}) => JSON.stringify({ runs: [{ results, ...rest }] }, null, 2);

it.each([
  [{ uri: 'src/a%20b.js' }, 'src/a b.js'],
  [{ uri: 'src/100%.js' }, 'src/100%.js'],
  [{ uri: 'file:///repo/a.js' }, '/repo/a.js'],
  [{ uri: 'file:///C:/repo/a.js' }, 'C:/repo/a.js'],
  [{ uri: 'a.js', uriBaseId: 'SRC' }, '/repo/src/a.js'],
  [{ uri: 'a.js', uriBaseId: '%SRCROOT%' }, 'a.js'],
  [{ index: 0 }, 'listed.js'],
])('reads the SARIF location %j', (location, path) => {
  const run = {
    artifacts: [{ location: { uri: 'listed.js' } }],
    originalUriBaseIds: { SRC: { uri: 'src/', uriBaseId: 'ROOT' }, ROOT: { uri: 'file:///repo/' } },
  };
  expect(readSarif(sarif([result(location)], run)).findings).toMatchObject([{ path }]);
});

it('counts a SARIF result that a file suppresses, but not one that a comment does', () => {
  const kinds = ['external', 'inSource'].map((kind) => result({ uri: kind }, { suppressions: [{ kind }] }));
  const gone = result({ uri: 'gone' }, { baselineState: 'absent' });
  expect(readSarif(sarif([...kinds, gone])).findings.map(({ path }) => path)).toEqual(['external']);
});

it('finds a report among other output', () => {
  const text = `\ufeff{ loading }\n{"level":"info"}\n${sarif([result({ uri: 'a.js' })])}\nDone {1}\n`;
  expect(readSarif(text).findings).toMatchObject([{ path: 'a.js', code: 'R' }]);
});

it('reads lines with and without a column and a code', () => {
  const text =
    'a b.py:3:7: E501 too long\r\n\x1b[1mC:\\x.ts\x1b[0m:4: no return [return-value]\n    quoted:1: code\nFound 2 errors\n';
  expect(readLines(text).findings).toEqual([
    { path: 'a b.py', line: 3, column: 7, code: 'E501', message: 'E501 too long' },
    { path: 'C:\\x.ts', line: 4, code: 'return-value', message: 'no return [return-value]' },
  ]);
});

it('reads the lines of a compiler, after a byte-order mark or a progress line', () => {
  const text = '\ufeff(a)/b.vue(2,7): error TS2322: Wrong: 1:2: type\n  More.\n1/2\r2/2\rc.ts:1: m\n';
  expect(readLines(text).findings).toEqual([
    { path: '(a)/b.vue', line: 2, column: 7, code: 'TS2322', level: 'error', message: 'Wrong: 1:2: type' },
    { path: 'c.ts', line: 1, message: 'm' },
  ]);
});

it('reads what a tool calls each finding', () => {
  const lines = 'a.c:1: warning: w\na.c:2: fatal error: e\na.js:3:1: m [Error/no-var]\na.js:4: an error\n';
  expect(readLines(lines).findings.map(({ level }) => level)).toEqual([
    'warning',
    'error',
    'error',
    undefined,
  ]);
  const tool = { driver: { rules: [{ id: 'A', defaultConfiguration: { level: 'error' } }] } };
  const results = [{ ruleId: 'A' }, { ruleId: 'A', level: 'note' }, { ruleId: 'B' }];
  const { findings } = readSarif(JSON.stringify({ runs: [{ tool, results }] }));
  expect(findings.map(({ level }) => level)).toEqual(['error', 'note', 'warning']);
});

it("reads TypeScript's pretty layout", () => {
  const text = 'a.ts:2:7 - error TS2322: Wrong\n\n2 const n: number = "x";\n\nFound 1 error in a.ts:2\n';
  expect(readLines(text).findings).toEqual([
    { path: 'a.ts', line: 2, column: 7, code: 'TS2322', level: 'error', message: 'Wrong' },
  ]);
});

it('counts a note only if it has a code of its own', () => {
  const text =
    'a.py:1: error: No stubs  [import]\na.py:1: note: Install them\nb.sh:2:1: note: Quote it [SC2086]';
  expect(readLines(text).findings.map(({ code }) => code)).toEqual(['import', 'SC2086']);
});

it.each(['\n', ''])('refuses a second SARIF log after %j, whole or not', (between) => {
  for (const second of [sarif([]), '{"runs":[{'])
    expect(() => readSarif(sarif([]) + between + second)).toThrow(/2 SARIF reports/);
  expect(readSarif(sarif([result({ uri: 'a' }, { message: { text: sarif([]) } })])).findings).toHaveLength(1);
});

it.each(['toolExecutionNotifications', 'toolConfigurationNotifications'])('heeds an error in %s', (key) => {
  const read = (level) =>
    readSarif(
      sarif([], {
        invocations: [{ executionSuccessful: true, [key]: [{ level, message: { text: 'Timeout' } }] }],
      }),
    );
  expect(() => read('error')).toThrow('did not finish: Timeout');
  expect(read('warning').findings).toEqual([]);
});

it.each([
  [() => undefined, /returned no list/],
  [() => [{ file: 'a' }], /entry 0 .* has no path/],
  [() => [{ path: 'a', line: 'x' }], /has line "x"/],
  [JSON.parse, /"format" failed/],
])('rejects what a format function must not do (%#)', async (format, message) => {
  await expect(readCustom('', format)).rejects.toThrow(message);
});

it.each([
  [['react-hooks/*'], 'react-hooks/deps', true],
  [['react'], 'react/key', false],
  [['*'], '@a/b/c', true],
  [['!TS6*'], 'TS2532', true],
  [['TS*', '!TS6*'], 'TS6133', false],
  [['a.b'], 'axb', false],
  [['a'], undefined, false],
  [[], undefined, true],
])('holds %j against %s', (codes, code, expected) => {
  expect(codeTest(codes)(code)).toBe(expected);
});
