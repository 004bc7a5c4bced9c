import fc from 'fast-check';
import { regexTest } from './regex-test';

test.each([
  ['^any$', 'many', 'an y'],
  [String.raw`\b(TODO|FIXME)[:(]`, 'FIXME', 'todo'],
  [String.raw`^a\.b(cd)?\s+e`, 'a.b e', 'a-b e'],
  [String.raw`^\{\s*\}$`, 'f({\n})', '{ a }'],
  ['colou?r', 'color', 'colo'],
])('%s needs what is in %j and not in %j', (source, enough, tooLittle) => {
  expect([enough, tooLittle].map(regexTest(source))).toEqual([true, false]);
});

test.each(['(?i)todo', String.raw`\x41`, String.raw`\pL`, '[[:alpha:]]'])(
  '%s rules out no file',
  (source) => {
    expect(regexTest(source)('')).toBe(true);
  },
);

test('on nodes that hold whole words, an anchor is the edge of a word', () => {
  expect(['a: any;', 'any', 'many', 'anyone'].map(regexTest('^any$', true))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(['a(b)', 'ab'].map(regexTest(String.raw`^\(b\)$`, true))).toEqual([true, false]);
});

test('never rules out a text that the regex matches', () => {
  const { regex } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('a', 'b', '.', '\\.', '\\w', '[a|)]', '[^a]', '\\s', ' '),
      tie('regex').map((inner) => `(${inner})`),
    ),
    piece: fc
      .tuple(tie('atom'), fc.constantFrom('', '', '', '?', '*', '+', '{0,2}', '+?'))
      .map((parts) => parts.join('')),
    branch: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
    regex: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
  }));
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '.', ' '), maxLength: 5 });
  fc.assert(
    fc.property(
      regex,
      text,
      (source, sample) => !new RegExp(source).test(sample) || regexTest(source)(sample),
    ),
    { seed: 1, numRuns: 2000 },
  );
});
