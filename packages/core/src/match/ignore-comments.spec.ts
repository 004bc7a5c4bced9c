import { format } from 'prettier/standalone';
import * as estree from 'prettier/plugins/estree';
import * as typescript from 'prettier/plugins/typescript';
import { runRules } from './rules.fixture';

const RULES = [
  { id: 'A', regex: /\b(hid|seen)\b/ },
  { id: 'B', regex: /\b(hidB|seenB)\b/ },
];
const IGNORE = '// debt-ignore-next-line';

/** Each `hid` in the text must be ignored, and no `seen`. */
async function expectAsNamed(text, path) {
  const { matches } = await runRules(RULES, text, path);
  const wordAt = ({ line, column }) => /^(hid|seen)/.exec(text.split('\n')[line - 1].slice(column - 1))[0];
  expect(matches).toHaveLength(text.match(/\b(hid|seen)B?\b/g).length);
  expect(matches.map(({ ignored }) => (ignored ? 'hid' : 'seen'))).toEqual(matches.map(wordAt));
}

test.each([
  `seen;\n${IGNORE} A\nhid(hid, seenB);\nseen;`,
  `${IGNORE} A, B\nhid; hidB;`,
  `seen; ${IGNORE} A B -- why\nhid; hidB;`,
  `${IGNORE} A -- B\nhid; seenB;`,
  `${IGNORE} A\n\nseen;`,
  `${IGNORE}s A\nseen;`,
  `f('${IGNORE} A');\nseen;`,
  `f('${IGNORE} B', "${IGNORE} B"); ${IGNORE} A\nhid; seenB;`,
  `f(\`${IGNORE} A ${IGNORE} B\nseen; seenB\`);`,
  `f('it is'); ${IGNORE} A\nhid;`,
  'debt-ignore-next-line A\nseen',
  '/* debt-ignore-next-line A */ /* debt-ignore-next-line B*/\nhid; hidB;',
  ...['<!-- % -->', '{# % #}', '# %', '-- %', '; %', ' * %', '{/* % */}'].map(
    (comment) => `${comment.replace('%', 'debt-ignore-next-line A')}\nhid\nseen`,
  ),
])('reads %j', (text) => expectAsNamed(text));

test.each([
  `${IGNORE} A -- one\n${IGNORE} B -- two\nhid; hidB;\nseen; seenB;`,
  `{/* debt-ignore-next-line A */}\n{/* debt-ignore-next-line B */}\n<b c={hid} d={hidB} />`,
  `${IGNORE} A\n${IGNORE} B\n// @ts-expect-error hid\n// eslint-disable-next-line hidB\nhid;\nseen;`,
  `${IGNORE} A\nhid; ${IGNORE} B\nseen; hidB;`,
  `${IGNORE} A\n// hid\nseen;`,
])('stacks in %j', (text) => expectAsNamed(text));

test.each([
  '/**\n * hid\n\n * hid */\nseen;',
  '/* hid\n hid\n */ seen;',
  '/* hid */\nseen; /*\n seen */',
  '{/*\n hid\n hid */}\nseen',
  '<!--\n hid\n-->\nseen',
  '/* hid\nseen',
])('covers the whole of a block comment and no code under it: %j', (text) =>
  expectAsNamed(`${IGNORE} A\n${text}`),
);

test('reads a long stack above many alike lines', async () => {
  const { matches } = await runRules(RULES, `${IGNORE} A\n`.repeat(20_000) + 'hid\n'.repeat(20_000));
  expect(matches.filter(({ ignored }) => ignored)).toHaveLength(1);
  expect(new Set(matches.map(({ fingerprint }) => fingerprint)).size).toBe(20_000);
});

test.each([
  [`${IGNORE} A -- why`, true],
  ['<!-- debt-ignore-next-line A -- why -->', true],
  [`${IGNORE} A\n${IGNORE} A -- why`, true],
  [`${IGNORE} A`, undefined],
  [`${IGNORE} A -- `, undefined],
  ['/* debt-ignore-next-line A -- */ f();', undefined],
  ['<!-- debt-ignore-next-line A --> text', undefined],
  [`${IGNORE} A\n${IGNORE} B -- why`, undefined],
])('says whether %j gives a reason', async (comment, hasReason) => {
  const [match] = (await runRules(RULES, `${comment}\nhid`)).matches;
  expect([match.ignored, match.hasReason]).toEqual([true, hasReason]);
});

test('a rule does not match its own id in a comment', async () => {
  const { matches } = await runRules({ id: 'TODO', text: 'TODO' }, `${IGNORE} TODO\nf();`);
  expect(matches).toEqual([]);
});

describe('a wrapped line', () => {
  const LONG = 'aNameThatIsLongEnoughToMakeTheFormatterWrapTheLine';

  test.each([
    `export function handleWebhook(${LONG}: string, payload: hid, retries: hid) {}`,
    `const result = await client.${LONG}(one).then(hid).catch(hid).finally(done);`,
    `const options = { ${LONG}: hid, another: [hid], third: { a: hid } };`,
    `const isReady = ${LONG} && somethingElseEntirely && hid && hid.more;`,
    `const chosen = ${LONG} ? somethingElseEntirely(hid) : hid;`,
    `import { ${LONG}, somethingElseEntirely, hid } from 'hid';`,
    `type Choice = ${LONG} | SomethingElseEntirely | hid | 'hid';`,
    `if (${LONG} && somethingElseEntirely) report(hid);`,
    `const view = <Button ${LONG}={hid} style={{ a: hid }} other="hid" />;`,
    `return <Text style={hid}>{format(${LONG}, hid, more)}</Text>;`,
    `return <Card ${LONG}={<Icon size={hid} />} other={hid} />;`,
    `class Service extends ${LONG} implements SomethingElse, hid {}`,
  ])('stays ignored: %s', async (line) => {
    const options = { parser: 'typescript', plugins: [typescript, estree] };
    const wrapped = await format(`function f() {\n${IGNORE} A\n${line}\nseen();\n}`, options);
    expect(wrapped.split('\n').length).toBeGreaterThan(6);
    await expectAsNamed(wrapped);
  });

  test.each([
    ['a.ts', 'function f(\n  a: hid,\n): hid {\n  seen();\n}'],
    ['a.ts', 'it(hid, () => { // why\n  seen();\n});'],
    ['a.ts', 'run(\n  hid,\n  function () {\n    seen();\n  },\n);'],
    ['a.ts', 'interface A {\n  a: seen;\n}'],
    ['a.ts', 'if (hid) {\n  seen();\n} else {\n  seen();\n}'],
    ['a.ts', 'case hid:\n  seen();'],
    ['a.ts', 'case hid: {\n  seen();\n}'],
    ['a.ts', 'const a = {\n  b: seen,\n};'],
    ['a.ts', `export default {\n  ${LONG}: seen,\n  ${LONG}2() {\n    seen();\n  },\n};`],
    ['a.ts', `const a = [hid,\n${`  ${LONG}(seen),\n`.repeat(5)}];`],
    ['a.ts', `const a = [\n${'  seen,\n'.repeat(21)}];`],
    ['a.vue', '<div\n  a="hid"\n>\n  <p>seen</p>\n</div>'],
    ['a.vue', '<div a="hid">text\n  seen\n</div>'],
    ['a.vue', '<p a="hid">\n  seen\n</p>'],
    ['a.tsx', `<ul ${LONG}={hid}>\n  {${LONG}.map((seen) => (\n    <li />\n  ))}\n</ul>`],
    ['a.vue', `<script ${LONG}="hid">\n  const ${LONG} = seen;\n</script>`],
    ['a.scss', '.hid {\n  a: seen;\n}'],
    ['a.scss', 'transition:\n  hid 1s,\n  hid 2s;\nb: seen;'],
    ['a.py', 'def f(\n    a=hid,\n):\n    seen()'],
    ['a.yaml', 'hid:\n  a: seen'],
  ])('ends before a block in %s: %j', (path, code) => expectAsNamed(`${IGNORE} A\n${code}`, path));
});

describe('a rule that counts a file once', () => {
  const summary = async (matchRule, text) =>
    (await runRules({ matchRule }, text)).matches.map(
      ({ line, ignored, hasReason }) =>
        `${line}${ignored ? ' ignored' : ''}${hasReason ? ' with reason' : ''}`,
    );

  describe.each([
    ['f(1)', 'f(2)', ({ findOne }) => findOne('f(')],
    ['f(1)', 'g(2)', ({ findOneOf }) => findOneOf([/g\(/, 'f('])],
    ['f(1)', 'g(2)', async ({ findOne }) => findOne('f(') || findOne('g(')],
    ["import a from 'a';", "import b from 'a';", ({ findJsImportFrom }) => findJsImportFrom('*', 'a')],
    ['<a b />;', '<a b />;', ({ findAttributesInTag }) => findAttributesInTag('b', 'a')],
    ['<a />;', '<a />;', ({ domMatch }) => domMatch.tag('a').find()],
  ])('with %s and %s', (first, second, rule) => {
    const start = `${IGNORE} R -- why\n${first}\n`;

    test('has its finding at the first hit that is not ignored', async () => {
      expect(await summary(rule, start + second)).toEqual(['3']);
    });

    test('is ignored when every hit is, with a reason when each has one', async () => {
      expect(await summary(rule, start)).toEqual(['2 ignored with reason']);
      expect(await summary(rule, `${start}${IGNORE} R -- why\n${second}`)).toEqual(['2 ignored with reason']);
      expect(await summary(rule, `${start}${IGNORE} R\n${second}`)).toEqual(['4 ignored']);
    });
  });

  test('keeps the other parts of a sum', async () => {
    const rule = ({ findOne, countAll }) => findOne('f(') + countAll('g(');
    const text = `${IGNORE} R\nf(g());\ng();\n`;
    expect(await summary(rule, text)).toEqual(['2 ignored', '2 ignored', '3']);
    expect(await summary(rule, `${text}f();`)).toEqual(['2 ignored', '3', '4']);
  });
});
