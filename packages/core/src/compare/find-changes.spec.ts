import fc from 'fast-check';
import { rulesetOf } from '../config/ruleset.fixture';
import { changesOf, describeChange } from './changes.fixture';
import { findChanges } from './find-changes';

const lines = (...all) => `${all.flat().join('\n')}\n`;
const filler = (name, count = 4) =>
  Array.from({ length: count }, (_, index) => `export const ${name}${index} = ${name}Of(${index});`);
const [top, end] = [filler('top'), filler('end')];

const MARKS = [{ regex: '\\bany\\b|// @ts-ignore|// eslint-disable|TODO|catch \\{\\}|::ng-deep|as unknown' }];
const outcome = async (before, after, rules = MARKS) =>
  (await changesOf(rules, before, after)).map(describeChange).sort();

/** `old` leaves the middle of a.ts, and `written` enters the middle of a file with the same lines. */
const across = (old, written, path = 'b.ts', rules = MARKS) =>
  outcome(
    { 'a.ts': lines(top, old, end), [path]: lines(top, end) },
    { 'a.ts': lines(top, end), [path]: lines(top, written, end) },
    rules,
  );
const inPlace = (old, written) =>
  outcome({ 'a.ts': lines(top, old, end) }, { 'a.ts': lines(top, written, end) });

describe('code that moves to another file is old', () => {
  it.each([
    [
      'a function that gains export',
      ['function tidy(raw: any) {', '  return raw.trim();', '}'],
      ['export function tidy(raw: any) {', '  return raw.trim();', '}'],
    ],
    [
      'a block with all its variables renamed',
      [
        'const rows = await db.query(sql, limit);',
        'const first = (rows as any).at(offset);',
        'cache.put(sql, first, ttl);',
      ],
      [
        'const found = await store.query(text, max);',
        'const one = (found as any).at(skip);',
        'memo.put(text, one, age);',
      ],
    ],
    [
      'a block that is partly rewritten',
      [
        'const total = basket.reduce(addPrice, 0);',
        'const tax = (rates as any)[country];',
        'return total * tax;',
      ],
      [
        'const net = sumPrices(basket);',
        'const tax = (rates as any)[country] ?? 1;',
        'return round(net * tax);',
      ],
    ],
    ['a bare directive with its line', ['// @ts-ignore', 'boot();'], ['  // @ts-ignore', '  boot();']],
    ['a note that says something', ['// TODO round the discount'], ['  // TODO round the discount']],
    [
      'an empty catch with its try',
      ['try {', '  localStorage.clear();', '} catch {}'],
      ['try {', '  localStorage.clear();', '} catch {}'],
    ],
    [
      'a tiny function',
      ['function id(x: any) {', '  return x;', '}'],
      ['export function id(x: any) {', '  return x;', '}'],
    ],
    [
      'a method that becomes a function',
      ['  private format(value: any): string {', '    return stringify(value, this.indent);', '  }'],
      [
        'export function format(value: any, indent: number): string {',
        '  return stringify(value, indent);',
        '}',
      ],
    ],
    [
      'a function that only its body tells',
      ['function parse(x: any) {', '  const id = x.id;', '  return String(id).trim();', '}'],
      ['const readId = (input: any) => {', '  const id = input.id;', '  return String(id).trim();', '};'],
    ],
    [
      'an interface',
      ['interface Props {', '  data: any;', '}'],
      ['export interface Props {', '  data: any;', '}'],
    ],
    ['a type of one line', ['type Json = any;'], ['export type Json = any;']],
    ['many equal lines', Array(200).fill('let a: any;'), Array(200).fill('let a: any;')],
  ])('%s', async (_, old, written) => {
    expect(await across(old, written)).toEqual([]);
  });
});

it('a line that is extracted into a function is old, if a call takes its place', async () => {
  const main = (...body) => lines('function main(res) {', '  start();', body, '}');
  const before = { 'a.ts': main('  const data = (res.body as any).items;', '  finish(data);') };
  const extracted = lines(
    'export function itemsOf(response) {',
    '  return (response.body as any).items;',
    '}',
  );
  expect(await outcome(before, { 'a.ts': main('  finish(itemsOf(res));'), 'b.ts': extracted })).toEqual([]);
  expect(await outcome(before, { 'a.ts': main(), 'b.ts': extracted })).toEqual([
    'added b.ts:2',
    'fixed a.ts:3',
  ]);
});

it('two equal lines that become one function are one old finding and one fixed', async () => {
  const both = (line) => lines('function a() {', '  one();', line, '  two();', line, '  three();', '}');
  const line = "  console.log('done');";
  const after = { 'a.ts': both('  finish();'), 'b.ts': lines('export function finish() {', line, '}') };
  expect(await outcome({ 'a.ts': both(line) }, after, [{ text: 'console.log(' }])).toEqual(['fixed a.ts:5']);
});

it('an export that moves within its file is old', async () => {
  const line = 'export const a = (value: any) => !value;';
  expect(await outcome({ 'a.ts': lines(line, top, end) }, { 'a.ts': lines(top, line, end) })).toEqual([]);
});

it('a finding that goes from one line to its neighbour is new there', async () => {
  const tests = (one, two) => ({
    'a.ts': lines(`${one}('adds two', run);`, `${two}('subtracts two', run);`),
  });
  expect(await outcome(tests('it.skip', 'it'), tests('it', 'it.skip'), [{ text: 'it.skip' }])).toEqual([
    'added a.ts:2',
    'fixed a.ts:1',
  ]);
});

it('a long call that a rule looks for stays itself with another argument', async () => {
  const call = (name) => ({ 'a.ts': lines(`legacy.billing.gateway.cards.charge(${name});`) });
  expect(await outcome(call('fee'), call('tip'), [{ text: 'legacy.billing.gateway.cards.charge(' }])).toEqual(
    [],
  );
});

it('a new function that takes any is not an extracted cast', async () => {
  const before = lines(top, 'function tidy(point) {', '  return point as any;', '}');
  const guard = ['function isPoint(point: any) {', '  return point.length === 2;', '}'];
  const after = lines(guard, top, 'function tidy(point) {', '  return isPoint(point) ? point : null;', '}');
  expect(await outcome({ 'a.ts': before }, { 'a.ts': after })).toEqual(['added a.ts:1', 'fixed a.ts:6']);
});

it('the members of a type that is extracted are old', async () => {
  const card = (type) => lines(`export function Card({ order, data, onPick }: ${type}) {`, top, '}');
  const members = ['order: any;', 'total: number;', 'data: any;', 'onPick: (item: any) => void;'];
  const types = lines(
    'export interface CardProps {',
    members.map((it) => `  ${it}`),
    '}',
  );
  const before = { 'a.ts': card(`{ ${members.join(' ')} }`) };
  expect(await outcome(before, { 'a.ts': card('CardProps'), 'b.ts': types })).toEqual([]);
});

it('lines that are sorted within their block are old, but not in another block', async () => {
  const type = (name, ...members) => [`interface ${name} {`, ...members.map((it) => `  ${it};`), '}'];
  const rest = ['age: number', 'city: string', 'name: string'];
  expect(
    await inPlace(
      type('P', 'value: any', ...rest, 'data: any'),
      type('P', 'data: any', ...rest, 'value: any'),
    ),
  ).toEqual([]);
  expect(
    await inPlace(
      [...type('P', 'data: any', ...rest), ...type('Q', 'size: number')],
      [...type('P', ...rest), ...type('Q', 'size: number', 'data: any')],
    ),
  ).toEqual(['added a.ts:12', 'fixed a.ts:6']);
});

describe('a line that is edited in its place has not moved', () => {
  const parse = (type, cast) =>
    lines(
      `export function parseOrder(raw: ${type}) {`,
      `  const order = raw.order${cast};`,
      '  return order;',
      '}',
    );
  const test = lines(
    "it('parses', () => {",
    '  const order = parseOrder(raw as any);',
    '  const raw: any = { order };',
    '});',
  );
  const [loose, typed] = [parse('any', ' as any'), parse('Raw', '')];

  it('so its finding is fixed, though a new test looks like it', async () => {
    expect(await outcome({ 'a.ts': loose }, { 'a.ts': typed, 'legacy/a.ts': test })).toEqual([
      'fixed a.ts:1',
      'fixed a.ts:2',
    ]);
  });

  it('so its finding is added, though a deleted test looked like it', async () => {
    expect(await outcome({ 'a.ts': typed, 'legacy/a.ts': test }, { 'a.ts': loose })).toEqual([
      'added a.ts:1',
      'added a.ts:2',
    ]);
  });
});

describe('a directive for a whole file', () => {
  const rules = [{ regex: '@ts-nocheck|eslint-disable' }];
  const big = filler('big', 30);

  it.each(['// @ts-nocheck', '/* eslint-disable */'])(
    '%s goes only with most of what it silences',
    async (line) => {
      const moved = (...code) =>
        outcome({ 'a.ts': lines(line, top), 'b.ts': lines(code) }, { 'b.ts': lines(line, code, top) }, rules);
      expect(await moved(...big)).toEqual(['added b.ts:1', 'fixed a.ts:1']);
      expect(await moved(end[0])).toEqual([]);
    },
  );

  it('silences nothing after the one that undoes it', async () => {
    const block = ['/* eslint-disable */', ...top, '/* eslint-enable */'];
    expect(
      await outcome({ 'a.ts': lines(block), 'b.ts': lines(big) }, { 'b.ts': lines(block, big) }, rules),
    ).toEqual([]);
  });
});

describe('a common line needs the code around it', () => {
  const disable = '// eslint-disable-next-line @typescript-eslint/no-unsafe-call, no-console';
  it.each([
    [
      ['// @ts-ignore', 'plugin.boot();'],
      ['// @ts-ignore', 'const cents: number = price;'],
    ],
    [
      [disable, 'plugin.boot();'],
      [disable, 'charge(card);'],
    ],
    [
      ['// TODO', 'plugin.boot();'],
      ['// TODO', 'charge(card);'],
    ],
    [
      ['} catch (error: any) {', '  console.error(error);'],
      ['} catch (error: any) {', '  console.error(error);'],
    ],
    [
      ['const result: any = {};', 'draw(chart);'],
      ['const result: any = {};', 'pay(bill);'],
    ],
    [['(window as any).tracker = tracker;'], ['(window as any).wallet = wallet;']],
  ])('%j does not pay for %j', async (old, written) => {
    const expected = ['added b.ts:5', 'fixed a.ts:5'];
    expect(await across(old, written)).toEqual(expected);
    expect(await across(old, written, 'legacy/b.ts')).toEqual(['fixed a.ts:5']);
    const before = { 'a.ts': lines(old, top, end) };
    expect(await outcome(before, { 'a.ts': lines(top, end, written) })).toEqual([
      'added a.ts:9',
      'fixed a.ts:1',
    ]);
  });

  it('so does a directive with a reason, and a line of a stylesheet', async () => {
    const expected = (path) => [`added ${path}:5`, 'fixed a.ts:5'];
    const reason = '// @ts-ignore wrong library typings';
    expect(await across([reason, 'boot();'], [reason, 'pay();'])).toEqual(expected('b.ts'));
    const css = (name) => lines(`.${name} {`, '  display: none !important;', '}');
    const moved = (name) =>
      outcome({ 'a.css': css('card') }, { 'b.css': css(name) }, [{ text: '!important' }]);
    expect(await moved('menu')).toEqual(['added b.css:2', 'fixed a.css:2']);
    expect(await moved('card')).toEqual([]);
  });

  it('lines that all have one shape are little evidence', async () => {
    const text = (name) => lines(filler(name), '// @ts-ignore', filler(`${name}More`));
    expect(await outcome({ 'a.ts': text('old') }, { 'b.ts': text('fresh') })).toHaveLength(2);
  });

  it('so does a line that the change has many of', async () => {
    const line = 'const wrapper: any = mountWidget();';
    const stays = (name) => lines(filler(name), line, filler(`${name}More`), line);
    const before = { 'a.ts': stays('a') + lines(line), 'b.ts': stays('b') };
    expect(await outcome(before, { 'a.ts': stays('a'), 'b.ts': lines(line) + stays('b') })).toHaveLength(2);
  });

  it('the words that the rule looks for are no evidence', async () => {
    const rules = [{ text: 'legacy.billing.gateway.charge(' }];
    const call = (name) => [`legacy.billing.gateway.charge(${name});`];
    expect(await across(call('fee'), call('tip'), 'b.ts', rules)).toEqual(['added b.ts:5', 'fixed a.ts:5']);
  });
});

describe('in one place', () => {
  it.each([
    [
      ['send(', '  letter,', '  this as unknown as Mailbox,', ');'],
      ['seal();', '', 'send(letter, this as unknown as Mailbox);'],
    ],
    [
      ['type All =', '  | Rows<any, any, any, any>', '  | Cells<any>;'],
      ['type All =', '  | Rows<', ...Array(4).fill('any,'), 'Flags', '>', '  | Cells<any, Flags>;'],
    ],
    [['const total = (cart as any).sum;'], ['const amount = (basket as any).gross;']],
    [
      ['// @ts-ignore', 'boot();'],
      ['// @ts-ignore', 'launch();'],
    ],
    [
      ['on((e: any) => {', '});'],
      ['listen(socket, (problem: any, retries) => {', '});'],
    ],
  ])('%j is edited into %j', async (old, written) => {
    expect(await inPlace(old, written)).toEqual([]);
  });

  it.each([
    [['// TODO round the discount'], ['// TODO cache all prices']],
    [['// TODO we should round the discount'], ['// TODO prices should be cached']],
    [['any(', '  editsArrow,', '  movesHead,', ');'], ['any(bindsInside, orbit);']],
    [['// eslint-disable-next-line no-console'], ['// eslint-disable']],
    [['function pay(order: any, buyer: Buyer) {}'], ['function pay(order: Order, buyer: any) {}']],
    [
      ['function parseInvoice(data: any) {', '  return data.invoice.total;', '}'],
      ['function sendEmail(mailer: any) {', '  mailer.connect(host);', '  mailer.flush();', '}'],
    ],
    [['const user = load() as any;'], ['export function pay(bill: any) {}']],
  ])('%j is replaced by %j', async (old, written) => {
    expect(await inPlace(old, written)).toEqual(['added a.ts:5', 'fixed a.ts:5']);
  });
});

it('a line that gains a finding is not excused by a line that was deleted beside it', async () => {
  const old = ['const reply = (client as any).send(args);', 'const spare = (client as any).spare;'];
  expect(await inPlace(old, ['const reply = (client as any).send(args as any);'])).toEqual([
    'added a.ts:5',
    'fixed a.ts:6',
  ]);
  expect(
    await inPlace(
      ['send(', '  letter as any,', '  stamp as any,', ');'],
      ['post(letter as any, stamp as any, 1);'],
    ),
  ).toEqual([]);
});

it('a line that loses a finding does not hand it to a copy in another file', async () => {
  const schema = (args) => lines(`const schema: ZodType<${args}> = parseInvoice(raw);`);
  const after = { 'a.ts': schema('Out, any'), 'b.ts': schema('Other, any') };
  expect(await outcome({ 'a.ts': schema('any, any') }, after)).toEqual(['added b.ts:1', 'fixed a.ts:1']);
});

it('a call that a rule looks for is not the same finding with other arguments', async () => {
  const rules = [{ matchRule: ({ countAll }) => countAll('it.skip') }];
  const text = (title) => ({ 'a.ts': lines(top, `it.skip('${title}', () => {`, end) });
  expect(await outcome(text('rotates both arrows'), text('binds inside'), rules)).toEqual([
    'added a.ts:5',
    'fixed a.ts:5',
  ]);
});

describe('of two alike lines, the new one is named', () => {
  const ignored = (call) => ['// @ts-ignore', call];
  const deep = (rule) => ['::ng-deep {', `  ${rule}`, '}'];
  it.each([
    [ignored('old();'), [...ignored('fresh();'), ...ignored('old();')], 5],
    [ignored('old();'), [...ignored('old();'), ...ignored('fresh();')], 7],
    [ignored('old(plan);'), [...ignored('fresh();'), ...ignored('old(plan, more);')], 5],
    [deep('color: red;'), [...deep('margin: 0;'), ...deep('color: red;')], 5],
    [deep('color: red;'), [...deep('color: red;'), ...deep('margin: 0;')], 8],
  ])('%j becomes %j', async (old, written, line) => {
    expect(await inPlace(old, written)).toEqual([`added a.ts:${line}`]);
  });

  it('also if it is an indented copy', async () => {
    const body = ['listen(', '  pinchStart as any,', '  quietly,', ');'];
    const after = lines(
      'if (readOnly) {',
      body.map((it) => `  ${it}`),
      '}',
      'prepare();',
      body,
      'done();',
    );
    expect(await outcome({ 'a.ts': lines('start();', body, 'stop();') }, { 'a.ts': after })).toEqual([
      'added a.ts:3',
    ]);
  });

  it('also if the new block ends like the old one', async () => {
    const block = (name) => [`it('${name}', () => {`, '  expect(page as any).toBe(shown);', '});'];
    const after = lines("import 'more';", block('old'), block('fresh'));
    expect(await outcome({ 'a.ts': lines(block('old')) }, { 'a.ts': after })).toEqual(['added a.ts:6']);
  });

  it('with a fingerprint that the base did not have', async () => {
    const old = [...ignored('one();'), ...ignored('two();')];
    const fingerprints = (changes) => changes.map(({ before, after }) => (after ?? before).match.fingerprint);
    const inBase = fingerprints(await changesOf(MARKS, { 'a.ts': lines(old) }, {}));
    const changes = await changesOf(
      MARKS,
      { 'a.ts': lines(old) },
      { 'a.ts': lines(ignored('fresh();'), old) },
    );
    expect(new Set([...inBase, ...fingerprints(changes)]).size).toBe(3);
  });
});

it('never pairs findings of two rules', async () => {
  const rules = [{ text: 'TODO' }, { text: 'FIXME' }];
  const text = (word) => ({ 'a.ts': lines(top, `// ${word} round the discount`, end) });
  expect(await outcome(text('TODO'), text('FIXME'), rules)).toEqual(['added a.ts:5', 'fixed a.ts:5']);
});

describe('an import', () => {
  const rules = [{ imports: 'moment' }];
  const [head, used] = ["import moment from 'moment';", 'const due = moment(invoice.date);'];

  it('moves with its code', async () => {
    const after = { 'a.ts': lines(top), 'b.ts': lines(head, end, used) };
    expect(await outcome({ 'a.ts': lines(head, top, used) }, after, rules)).toEqual([]);
  });

  it('does not move alone', async () => {
    const after = { 'a.ts': lines(top), 'b.ts': lines(head, 'export const born = moment(birthday);') };
    expect(await outcome({ 'a.ts': lines(head, top, used) }, after, rules)).toEqual([
      'added b.ts:1',
      'fixed a.ts:1',
    ]);
  });

  it('is not excused by code that came from an unscanned file without it', async () => {
    const before = { 'legacy/a.ts': lines("import chalk from 'chalk';", top) };
    expect(await outcome(before, { 'b.ts': lines(head, top) }, rules)).toEqual(['added b.ts:1']);
  });

  it('comes from an unscanned file with its code', async () => {
    const after = { 'legacy/a.ts': lines(top), 'b.ts': lines(head, used) };
    expect(await outcome({ 'legacy/a.ts': lines(head, top, used) }, after, rules)).toEqual([
      'movedIntoScope b.ts:1',
    ]);
  });

  it('does not move alone, however much it names', async () => {
    const line = ["import { duration, isMoment, weekdays } from 'moment';"];
    expect(await across(line, line, 'b.ts', rules)).toEqual(['added b.ts:5', 'fixed a.ts:5']);
  });

  it('may be sorted', async () => {
    expect(await outcome({ 'a.ts': lines(head, top) }, { 'a.ts': lines(top, head) }, rules)).toEqual([]);
  });
});

describe('a size limit', () => {
  const [long, more] = [filler('long', 30), filler('more', 20)];
  const fn = (name, body) => [`function ${name}() {`, ...body.map((it) => it.replace('export', '')), '}'];

  it.each([
    ['grows', { 'a.ts': lines(long, top) }, ['added a.ts x4']],
    ['shrinks', { 'a.ts': lines(long.slice(5)) }, ['fixed a.ts x5']],
    [
      'is split',
      { 'a.ts': lines(long.slice(15)), 'b.ts': lines("import 'a';", long.slice(0, 15)) },
      ['fixed a.ts x9'],
    ],
    ['moves behind a re-export', { 'a.ts': "export * from './b';", 'b.ts': lines(long) }, []],
    ['moves out of sight', { 'a.ts': '', 'legacy/b.ts': lines(long) }, ['hidden legacy/b.ts path x20']],
    ['makes way for another', { 'a.ts': '', 'b.ts': lines(more) }, ['added b.ts x10', 'fixed a.ts x20']],
  ])('on a file that %s', async (_, after, expected) => {
    expect(await outcome({ 'a.ts': lines(long) }, after, [{ maxLines: 10 }])).toEqual(expected);
  });

  it.each([
    [
      'grows while another shrinks',
      [fn('one', [...long, ...top]), fn('two', more.slice(4))],
      ['added a.ts:1 x4', 'fixed a.ts:33 x4'],
    ],
    [
      'is split',
      [fn('one', long.slice(0, 15)), fn('two', more), fn('three', long.slice(15))],
      ['fixed a.ts:1 x8'],
    ],
    ['is renamed and moved', [fn('two', more), fn('first', long)], []],
  ])('on a function that %s', async (_, after, expected) => {
    const rules = [{ maxLines: 10, pattern: { rule: { kind: 'function_declaration' } } }];
    const before = { 'a.ts': lines(fn('one', long), fn('two', more)) };
    expect(await outcome(before, { 'a.ts': lines(...after) }, rules)).toEqual(expected);
  });

  it('on two functions that are declared alike does not let one pay for the other', async () => {
    const rules = [{ maxLines: 10, pattern: { rule: { kind: 'function_declaration' } } }];
    const both = (start, one, two) =>
      lines(
        [`${start} one(cart, order, buyer) {`, ...fn('', one).slice(1)],
        [`${start} two(cart, order, buyer) {`, ...fn('', two).slice(1)],
      );
    const after = both('async function', [...long, ...top], more.slice(0, -4));
    expect(await outcome({ 'a.ts': both('function', long, more) }, { 'a.ts': after }, rules)).toEqual([
      'added a.ts:1 x4',
      'fixed a.ts:33 x4',
    ]);
  });
});

describe('out of sight', () => {
  const old = ['function tidy(raw: any) {', '  return raw.trim();', '}'];
  const exported = [`export ${old[0]}`, ...old.slice(1)];
  const comment = '// debt-ignore-next-line R0';

  it('code that leaves the scanned files is hidden, and code that enters them is not added', async () => {
    expect(await across(old, exported, 'legacy/b.ts')).toEqual(['hidden legacy/b.ts:5 path']);
    expect(await outcome({ 'legacy/a.ts': lines(old) }, { 'b.ts': lines(exported) })).toEqual([
      'movedIntoScope b.ts:1',
    ]);
  });

  it('a common line that left an unscanned file pays for nothing', async () => {
    const before = { 'legacy/a.ts': lines('// @ts-ignore', 'boot();') };
    expect(await outcome(before, { 'b.ts': lines('// @ts-ignore', 'pay();') })).toEqual(['added b.ts:1']);
  });

  it('nor does one line of a test, with none of the code around it', async () => {
    const line = '  const service = createOrderService(config as any);';
    const before = { 'legacy/a.ts': lines("it('starts', () => {", line, '  service.start();', '});') };
    expect(await outcome(before, { 'b.ts': lines('function boot() {', line, '}') })).toEqual([
      'added b.ts:2',
    ]);
  });

  it('nor does a test that called the function all along', async () => {
    const total = (args, ...body) => lines(`export function total(${args}) {`, body, '  return 1;', '}');
    const test = (...body) => lines("it('sums', () => {", body, '});');
    const before = {
      'a.ts': total('cart'),
      'legacy/a.ts': test('  expect(total(cart)).toBe(1);', '  (window as any).analytics = mock;'),
    };
    const after = {
      'a.ts': total('cart, tax', '  (window as any).analytics.track(cart);'),
      'legacy/a.ts': test('  expect(total(makeCart())).toBe(1);'),
    };
    expect(await outcome(before, after)).toEqual(['added a.ts:2']);
  });

  it('styles that leave a component for a stylesheet are not added', async () => {
    const css = ['.order-title {', '  margin-left: 4px !important;', '  font-weight: bold;', '}'];
    const before = { 'a.ts': lines('styles: [`', css, '`],', top) };
    const after = { 'a.ts': lines("styleUrl: './a.scss',", top), 'a.scss': lines(css) };
    expect(await outcome(before, after, [{ text: '!important', include: '**/*.scss' }])).toEqual([
      'movedIntoScope a.scss:2',
    ]);
  });

  it('nor does a line that was only edited there', async () => {
    const schema = (args) => `const schema: ZodType<${args}> = parseInvoice(raw);`;
    const after = { 'legacy/a.ts': lines(schema('Out, any')), 'b.ts': lines(schema('any, Out')) };
    expect(await outcome({ 'legacy/a.ts': lines(schema('any, any')) }, after)).toEqual(['added b.ts:1']);
  });

  it('a rule that counts a file once goes out of sight only with its word', async () => {
    const rules = [{ matchRule: ({ findOne }) => findOne('danger') }];
    const moved = (...rest) =>
      outcome({ 'a.ts': lines(top, 'danger();') }, { 'legacy/b.ts': lines(top, ...rest) }, rules);
    expect(await moved('danger();')).toEqual(['hidden legacy/b.ts path']);
    expect(await moved()).toEqual(['fixed a.ts:5']);
  });

  it('a finding that was ignored already is no change', async () => {
    expect(await outcome({ 'a.ts': lines(comment, old) }, { 'a.ts': lines(top, comment, exported) })).toEqual(
      [],
    );
  });

  it('an ignored finding is old if the base had it', async () => {
    const changes = await changesOf(
      MARKS,
      { 'a.ts': lines(old) },
      { 'a.ts': lines(comment, old, comment, 'let x: any;') },
    );
    expect(changes.map((it) => [describeChange(it), it.before !== undefined])).toEqual([
      ['hidden a.ts:2 ignore', true],
      ['hidden a.ts:6 ignore', false],
    ]);
  });
});

describe("another tool's findings", () => {
  const ruleset = rulesetOf({
    '': { fileRules: [{ id: 'T', title: 'T', debtScore: 1, text: 'x', cache: false }] },
  });
  const content = lines(
    'const owner = accounts.find(byName).owner;',
    top,
    'const payer = accounts.find(byName).owner;',
  );
  const version = (path, found) => ({
    path,
    content,
    matches: found.map(([line, code, message]) => ({
      rule: 'T',
      line,
      code,
      message,
      count: 1,
      fingerprint: '',
    })),
  });
  const judged = (before, after, path = 'a.ts') =>
    findChanges([{ before: version('a.ts', before), after: version(path, after) }], [ruleset]).map(
      describeChange,
    );

  it('keep their identity when the message varies, also through a rename', () => {
    expect(judged([[1, 'TS1', 'A | B']], [[1, 'TS1', 'B | A']], 'b.ts')).toEqual([]);
    expect(judged([[undefined, 'TS1', 'A | B']], [[undefined, 'TS1', 'B | A']])).toEqual([]);
  });

  it('stay on a line that shifts, when a like one is appended', () => {
    const old = 'export function old() { debugger; }';
    const at = (text, line, column) => {
      const { matches } = version(
        'a.ts',
        line.map((it) => [it, 'no-debugger']),
      );
      return {
        path: 'a.ts',
        content: text,
        matches: matches.map((it, index) => ({ ...it, column: column[index] })),
      };
    };
    const before = at(lines(old), [1], [25]);
    const after = at(lines('', old, 'export function added() {', '  debugger;', '}'), [2, 4], [25, 3]);
    expect(findChanges([{ before, after }], [ruleset]).map(describeChange)).toEqual(['added a.ts:4']);
  });

  it('pair only with the same code', () => {
    expect(judged([[1, 'TS1']], [[1, 'TS2']])).toEqual(['fixed a.ts:1', 'added a.ts:1']);
    expect(judged([[undefined, 'TS1']], [[undefined, 'TS2']])).toEqual(['fixed a.ts', 'added a.ts']);
  });

  it('do not move between untouched lines', () => {
    expect(judged([[1, 'TS1']], [[6, 'TS1']])).toEqual(['fixed a.ts:1', 'added a.ts:6']);
  });

  it('are hidden, not fixed, when their file leaves what the rule covers', () => {
    expect(judged([[1, 'TS1']], [], 'node_modules/a.ts')).toEqual(['hidden node_modules/a.ts:1 path']);
  });
});

it('an edit to a file whose findings all stay changes no verdict on another', async () => {
  const link = (name) => ['// @ts-ignore', `linkTo(store, label, handle, ${name});`];
  const moved = lines(link('hit'), top, link('refund'));
  const alone = await outcome({ 'a.ts': lines(end, link('order')) }, { 'a.ts': lines(end), 'b.ts': moved });
  const others = (...more) =>
    Object.fromEntries(['c', 'd', 'e'].map((it) => [`${it}.ts`, lines('// @ts-ignore', `${it}();`, more)]));
  const beside = await outcome(
    { 'a.ts': lines(end, link('order')), ...others() },
    { 'a.ts': lines(end), 'b.ts': moved, ...others('more();') },
  );
  expect([alone, beside]).toEqual([['added b.ts:7'], ['added b.ts:7']]);
});

it('of two directives in a rewritten block, the one that kept its place is old', async () => {
  const old = ['// @ts-ignore', "panel = floating('body', {", '  anchor: editor.caret,', '});'];
  const written = [
    '// @ts-ignore',
    'cursor = position();',
    'follow(',
    '  // @ts-ignore',
    '  { measure },',
    '  anchor,',
    ');',
  ];
  expect(await inPlace(old, written)).toEqual(['added a.ts:8']);
});

it('inserting lines fixes nothing, and adds only what was inserted', async () => {
  const line = fc.constantFrom(
    '// @ts-ignore',
    'let a: any;',
    'f(a as any, b as any);',
    'if (x) {',
    '}',
    '',
    ...top,
  );
  const property = fc.asyncProperty(fc.array(line), fc.array(line), fc.nat(), async (old, inserted, seed) => {
    const written = old.toSpliced(seed % (old.length + 1), 0, ...inserted);
    const changes = await changesOf(MARKS, { 'a.ts': lines(old) }, { 'a.ts': lines(written) });
    const count = inserted.join().match(/any|ignore/g)?.length ?? 0;
    expect(changes.map(({ outcome }) => outcome)).toEqual(Array(count).fill('added'));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
