import { decode } from '../decode';
import { runRules } from './rules.fixture';

const rangeOf = ({ line, column, endLine, endColumn }) => `${line}:${column}-${endLine}:${endColumn}`;
const ranges = async (...args) => (await runRules(...args)).matches.map(rangeOf);

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
])('a range after emoji, with %s', (_, lineEnd) => {
  const saved = (text) => decode(Buffer.from(text.replaceAll('\n', lineEnd)));
  const script = saved("// é😀\n/*😀*/ import a from 'b';\n/*😀*/ f(\n'😀'); <A b='😀'>c</A>;\n");

  test.each([
    [{ text: "'😀')" }, ['4:1-4:6']],
    [{ regex: /f\([^)]*\)/ }, ['3:8-4:6']],
    [{ regex: /(?=import)/ }, ['2:8-2:8']],
    [{ imports: 'b' }, ['2:8-2:26']],
    [{ pattern: 'f($A)' }, ['3:8-4:6']],
    [{ matchRule: ({ findOneOf }) => findOneOf(['</A>', /im\w+/]) }, ['2:8-2:14']],
    [{ matchRule: ({ countAll }) => countAll('/*😀*/') }, ['2:1-2:7', '3:1-3:7']],
    [{ matchRule: ({ findJsImportFrom }) => findJsImportFrom('a') }, ['2:8-2:26']],
    [{ matchRule: ({ domMatch }) => domMatch.tag('A').count() }, ['4:8-4:18']],
    [{ matchRule: ({ findAttributesInTag }) => findAttributesInTag('b') }, ['4:8-4:18']],
  ])('%#', async (rule, expected) => {
    expect(await ranges(rule, script)).toEqual(expected);
  });

  test.each([
    ['a.vue', '😀<a\n b="😀"/><i>', ['1:3-2:10', '2:10-2:13']],
    ['a.ts', '/*😀*/ x = { template: `\n😀<a b>c</a>` };', ['2:3-2:8']],
  ])('of the tags in %s', async (path, text, expected) => {
    expect(await ranges({ matchRule: ({ domMatch }) => domMatch.count() }, saved(text), path)).toEqual(
      expected,
    );
  });

  test('of a node in an embedded script', async () => {
    const text = saved('<p>😀</p>\n<script>/*😀*/ f(1)</script>');
    expect(await ranges({ pattern: 'f($A)' }, text, 'a.vue')).toEqual(['2:16-2:20']);
  });
});

describe('a matchRule that returns a list', () => {
  const run = async (list) => (await runRules({ matchRule: async () => list }, 'one\ntwo\n')).matches;

  test('has a finding at each place', async () => {
    const list = [{ line: 2, column: 2, endColumn: 4, message: 'why' }, { line: 1 }, { line: 1, column: 99 }];
    expect(await run(Object.freeze(list))).toMatchObject([
      { line: 1, column: 1, count: 1 },
      { line: 1, column: 4, count: 1 },
      { line: 2, column: 2, endLine: 2, endColumn: 4, message: 'why' },
    ]);
    expect(await run([])).toEqual([]);
  });

  test.each([
    [['one'], 'entry 0 is no object'],
    [[{ line: 1 }, {}], 'entry 1 has line undefined'],
    [[{ line: 0 }], 'entry 0 has line 0'],
    [[{ line: 1, column: 1.5 }], 'entry 0 has column 1.5'],
    [[{ line: 4 }], 'entry 0 has line 4, which is past the end'],
    [[{ line: 1, message: 1 }], 'entry 0 has a message that is no string'],
  ])('fails on %j', async (list, problem) => {
    await expect(run(list)).rejects.toThrow(`Rule R failed on a.tsx: it returned a list whose ${problem}`);
  });
});

describe('maxLines', () => {
  test.each([
    ['', []],
    ['1\n2\n', []],
    ['1\n2\n3', [1]],
    ['1\n2\n\n\n5\n', [3]],
  ])('counts the lines of %j that are over 2', async (text, counts) => {
    const { matches } = await runRules({ maxLines: 2 }, text);
    expect(matches).toEqual(counts.map((count) => ({ rule: 'R', count, fingerprint: expect.any(String) })));
  });

  test('holds for each matched node, once', async () => {
    const text = 'function a() {\n}\nfunction b() {\n  function c() {\n    1;\n  }\n}\n';
    const pattern = [{ kind: 'function_declaration' }, 'function b() { $$$ }'];
    const { matches } = await runRules({ maxLines: 2, pattern }, text);
    expect(matches.map((match) => `${rangeOf(match)} ${match.count}`)).toEqual(['3:1-7:2 3', '4:3-6:4 1']);
  });
});
