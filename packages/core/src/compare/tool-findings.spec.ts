import { rulesetOf } from '../config/ruleset.fixture';
import { describeChange } from './changes.fixture';
import { findChanges } from './find-changes';

const ruleset = rulesetOf({ '': { toolRules: [{ id: 'T', title: 'T', debtScore: 1, tool: 'eslint' }] } });

/** A file in which each `«span»` is a finding, with the message at the same place in the list. */
function file(marked, messages = [], { path = 'a.ts', code = 'rule', ...rest } = {}) {
  const left = [messages].flat();
  const matches = marked.split('\n').flatMap((text, index) =>
    [...text.matchAll(/«(.*?)»/g)].map(({ 1: span, index: at }, earlier) => {
      const line = index + 1;
      const column = at + 1 - 2 * earlier;
      const place = { line, column, endLine: line, endColumn: column + span.length };
      return { rule: 'T', code, message: left.shift(), count: 1, fingerprint: '', ...place };
    }),
  );
  return { path, content: marked.replace(/[«»]/g, ''), matches, ...rest };
}

const judge = (...files) =>
  findChanges(
    files.map(([before, after]) => ({ before, after })),
    [ruleset],
  ).map(describeChange);
const outcomes = (...files) => judge(...files).map((it) => it.split(' ')[0]);

const unused = (name) => `'${name}' is defined but never used.`;
const argument = (type) => `Argument of type '${type}' is not assignable to parameter of type 'number'.`;
const property = (name, type) => `Property '${name}' does not exist on type '${type}'.`;
const missing = (...names) => `Hook lacks ${names.map((it) => `'${it}'`).join(' and ')}. Add 'them'.`;
const tooLong = (count) => `File has too many lines (${count}). Maximum allowed is 2.`;
const hook = (body, list = '[]', name = 'Feed') =>
  [
    `function ${name}() {`,
    '  useEffect(() => {',
    ...body.map((it) => `    ${it}`),
    `  }, ${list});`,
    '}',
    '',
  ].join('\n');

test.each([
  [
    'a union in another order',
    'take(«v»);',
    argument('"a" | "b"'),
    'take(«v»);',
    argument('"b" | "c" | "a"'),
  ],
  ['another printed type', 'v.«size»;', property('size', 'A'), 'v.«size» + 1;', property('size', 'B')],
  ['a literal that grows', 'take(«{ id }»);', argument('A'), 'take(«{ id, name }»);', argument('B')],
  ['a wrapped call', 'take(1, «text»);', argument('A'), 'take(\n  1,\n  «text»,\n);', argument('A')],
  [
    'a tag that is wrapped and gains attributes',
    '<div className="py-4 flex justify-between" «key={index}»>',
    'No index.',
    '<div\n  className="py-4 flex justify-between"\n  «key={index}»\n  data-row="debt"\n>',
    'No index.',
  ],
  [
    'a renamed variable',
    'const «tmp» = load();',
    unused('tmp'),
    'const «scratch» = load();',
    unused('scratch'),
  ],
  [
    'a renamed parameter',
    'on((a, «ctx») => a);',
    unused('ctx'),
    'on((a, «context») => a);',
    unused('context'),
  ],
  [
    'a name that is renamed at each use',
    'log(text);\ntake(«text»);',
    argument('A'),
    'log(flag);\ntake(«flag»);',
    argument('B'),
  ],
  ['sorted imports', "import { «b», a } from 'x';", unused('b'), "import { a, «b» } from 'x';", unused('b')],
  [
    'a list that grows',
    hook(['save();'], '«[]»'),
    missing('save'),
    hook(['load();', 'save();'], '«[]»'),
    missing('load', 'save'),
  ],
  [
    'an earlier use',
    hook(['«save»(1);']),
    missing('save'),
    hook(['on(«save»);', 'save(1);']),
    missing('save'),
  ],
  [
    'the next use',
    hook(['on(«save»);', 'log();', 'save(1);']),
    missing('save'),
    hook(['log();', '«save»(1);']),
    missing('save'),
  ],
  [
    'an earlier name of a longer list',
    hook(['«save»();']),
    missing('save'),
    hook(['«load»();', 'save();']),
    missing('load', 'save'),
  ],
  [
    'a statement that moves in its function and gets another end',
    hook(['req[«urlKey»] = new URL(base);', 'check(host);', 'start();']),
    'Unsafe access.',
    hook(['check(host);', 'start();', 'req[«urlKey»] = link.href;']),
    'Unsafe access.',
  ],
  [
    'a long file',
    'one();\ntwo();\n«three();»\nfour();',
    tooLong(4),
    'one();\nthree();\n«four();»',
    tooLong(3),
  ],
  [
    'one import too many',
    "import 'a';\n«import 'b';»",
    'Over 1 import.',
    "import 'c';\n«import 'a';»\nimport 'b';",
    'Over 1 import.',
  ],
  [
    'a reflowed call',
    'return «useMemo»(() => {\n  save(id, key);\n});',
    'Lacks save.',
    'return «useMemo»(\n  (extra, more) => {\n    flush(page);\n  },\n);',
    'Lacks save.',
  ],
])('a finding stays itself: %s', (_, old, was, now, is) => {
  expect(judge([file(old, was), file(now, is)])).toEqual([]);
});

test.each([
  [
    'another name of an untouched line',
    'import { a, «b» };\na();',
    unused('b'),
    'import { «a», b };\nb();',
    unused('a'),
  ],
  ['another span of an untouched line', 'take(«a», b);', argument('A'), 'take(a, «b»);', argument('A')],
  ['another argument', 'take(«a + 1», +b);', argument('A'), 'take(+a + 1, «b + 1»);', argument('A')],
  [
    'another error in the same place',
    "take(«'a'»);",
    argument('string'),
    'take(«true»);',
    argument('boolean'),
  ],
  ['another name in the same place', 'take(«text»);', argument('A'), 'take(«label»);', argument('A')],
  ['another property', 'v.«size»;', property('size', 'A'), 'v.«length»;', property('length', 'A')],
  ['a cast of another name', 'f(a as «any», b);', 'No any.', 'f(a, b as «any»);', 'No any.'],
  [
    'another name in the list',
    hook(['save();'], '«[]»'),
    missing('save'),
    hook(['save();', 'load();'], '«[save]»'),
    missing('load'),
  ],
  ['another name without quotes', '«use»(save, load);', 'Lacks save.', '«use»(save, load);', 'Lacks load.'],
  [
    'the same name in another function',
    hook(['«save»();']),
    missing('save'),
    hook(['on(2, «save»);'], '[id]', 'Other') + hook(['save();'], '[save]'),
    missing('save'),
  ],
  [
    'a complaint that names nothing',
    hook(['«f(1)»;', 'f(1, 2);']),
    'Expected 2, got 1.',
    hook(['f(1);', '«f(1, 2)»;']),
    'Expected 1, got 2.',
  ],
  [
    'a use below one that was silenced',
    hook(['«save»();', 'log();']),
    missing('save'),
    hook(['// eslint-disable-next-line', 'save();', 'log();', 'on(«save»);']),
    missing('save'),
  ],
  [
    'a use that is written while another is mended',
    hook(['«save»();', 'log();']),
    missing('save'),
    hook(['save?.();', 'log();', 'on(1, «save»);']),
    missing('save'),
  ],
])('one is fixed and one is added: %s', (_, old, was, now, is) => {
  expect(outcomes([file(old, was), file(now, is)])).toEqual(['fixed', 'added']);
});

test('a hook keeps its finding in a renamed function, whichever of its names the tool points at', () => {
  const before = file(hook(['«save»();', 'load();']), missing('save', 'load'));
  const after = file(
    `function Feed() {}\n${hook(['save();', '«load»();'], '[]', 'Live')}`,
    missing('load', 'save'),
  );
  expect(judge([before, after])).toEqual([]);
});

test('a type error at another use of a name is another error', () => {
  const typed = (body) => file(hook(body), "'user' is possibly 'undefined'.", { code: 'TS18048' });
  const guarded = typed(['«user».log();', 'start();', 'if (!user) return;', 'user.save();']);
  expect(outcomes([typed(['start();', '«user».save();']), guarded])).toEqual(['fixed', 'added']);
});

test('of two findings on a line, the new one is named', () => {
  const before = file('import { a, «b» };\na();', unused('b'));
  const after = file('import { «a», «b» };', [unused('a'), unused('b')]);
  const changes = findChanges([{ before, after }], [ruleset]);
  expect(changes.map((it) => [it.outcome, it.after.match.message])).toEqual([['added', unused('a')]]);
});

describe('a finding that spans a block', () => {
  const field = (name, count) => [
    'render(() => {',
    ...Array.from({ length: count }, (_, index) => `  show(${name}${index});`),
    '});',
  ];
  /** Only the block at `index` has a finding. */
  function form(blocks, index) {
    const line = blocks.slice(0, index).flat().length + 1;
    const place = { line, column: 8, endLine: line + blocks[index].length - 1, endColumn: 2 };
    const [match] = file('«»', 'The function is too long.').matches;
    return { path: 'a.ts', content: blocks.flat().join('\n'), matches: [{ ...match, ...place }] };
  }
  const [title, notes] = [field('title', 12), field('notes', 12)];
  const before = form([field('amount', 8), title, notes], 0);

  test('moves with its body, though the diff keeps its first line in place', () => {
    const edited = field('amount', 8).with(1, '  hide();');
    expect(judge([before, form([field('rate', 2), title, notes, edited], 3)])).toEqual([]);
  });

  test('stays with its body when a block with the same first line comes before it', () => {
    const amount = field('amount', 8).toSpliced(1, 0, '  order(3);');
    const rate = field('rate', 2).toSpliced(1, 0, '  order(3);');
    expect(judge([form([amount], 0), form([rate, amount.with(1, '  order(5);')], 1)])).toEqual([]);
  });

  test('is new in an untouched twin of its block', () => {
    const twins = [field('amount', 8), title, field('amount', 8)];
    expect(outcomes([form(twins, 0), form(twins, 2)])).toEqual(['fixed', 'added']);
  });

  test('is new in a block with another body', () => {
    const after = form([field('rate', 2), title, notes, field('date', 8)], 3);
    expect(outcomes([before, after])).toEqual(['fixed', 'added']);
  });
});

describe('a duplicate', () => {
  const end = (path, other) =>
    file(other ? '«sum(rows);»' : 'sum(rows);', `Clone of /tmp/tree/${other} [1:1]`, { path });

  test('is the same at its other end, also after a rename', () => {
    const renamed = [end('a/x.js', 'b/x.js'), end('c/x.js')];
    expect(judge(renamed, [end('b/x.js'), end('b/x.js', 'c/x.js')])).toEqual([]);
  });

  test('of a third file is new', () => {
    const old = [end('a/x.js', 'b/x.js'), end('a/x.js')];
    expect(outcomes(old, [end('b/x.js'), end('b/x.js', 'c/x.js')])).toEqual(['fixed', 'added']);
  });
});

test('in a file that could not be read, findings pair by their messages', () => {
  const before = file('start();\nconst «a» = 1;', unused('a'));
  const unread = (...names) => ({
    ...file('«»'.repeat(names.length), names.map(unused)),
    isSkipped: true,
  });
  expect(judge([before, unread('a')])).toEqual([]);
  expect(outcomes([before, unread('b', 'a')])).toEqual(['added']);
});

describe('an amount', () => {
  const toolRules = [{ id: 'T', title: 'T', debtScore: 1, tool: 'eslint', amount: /(\d+)/ }];
  const steps = (name, count) =>
    Array.from({ length: count }, (_, index) => `  if (${name}${index}) run(${name}, ${index});`);
  const fn = (name, ...body) => [`«function ${name}»() {`, ...body.flat(), '}'].join('\n');
  function measured(functions, counts, path = 'a.ts') {
    const version = file(
      functions.join('\n'),
      counts.map((it) => `Has a complexity of ${it}.`),
      { path },
    );
    return { ...version, matches: version.matches.map((it, index) => ({ ...it, count: counts[index] })) };
  }
  const sizes = (...files) => findChanges(files, [rulesetOf({ '': { toolRules } })]).map(describeChange);
  const parse = fn('parse', steps('token', 6));
  const print = fn('print', steps('node', 6));

  test('of one function does not pay for that of another', () => {
    const after = measured([fn('parse', steps('token', 5)), fn('print', steps('node', 7))], [25, 17]);
    expect(sizes({ before: measured([parse, print], [30, 12]), after })).toEqual([
      'fixed a.ts:1 x5',
      'added a.ts:8 x5',
    ]);
  });

  test('nor for that of a function with the same first lines', () => {
    const twin = fn('parse', steps('token', 3));
    const padded = (counts) => measured(['one(a, b, c, d);', twin, 'one(a, b, c, d);', twin], counts);
    expect(sizes({ before: padded([30, 12]), after: padded([25, 17]) })).toEqual([
      'fixed a.ts:2 x5',
      'added a.ts:8 x5',
    ]);
  });

  test('follows a function that is renamed, or moved to another file', () => {
    const before = measured([parse], [30]);
    expect(sizes({ before, after: measured([fn('read', steps('token', 6))], [30]) })).toEqual([]);
    expect(sizes({ before, after: measured([], []) }, { after: measured([parse], [31], 'b.ts') })).toEqual([
      'added b.ts:1',
    ]);
  });

  test('is shared out when a function is split, but not with new code', () => {
    const before = measured([parse], [30]);
    const rest = fn('parse', steps('token', 2));
    const split = measured([rest, fn('scan', steps('token', 6).slice(2))], [12, 16]);
    expect(sizes({ before, after: split })).toEqual(['fixed a.ts:1 x2']);
    expect(sizes({ before, after: measured([rest, print], [12, 16]) })).toEqual([
      'fixed a.ts:1 x18',
      'added a.ts:5 x16',
    ]);
  });
});
