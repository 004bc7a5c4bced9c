import fc from 'fast-check';
import { findText } from './find-text';
import { neededTexts } from './needed-texts';

it.each([
  [/^export default /m, ['export default ']],
  [/:\s*any\b|\bas any\b/, ['any']],
  [/console\.(?:log|warn)\(/, ['console.']],
  [/colou?r|shade/, ['colo', 'shade']],
  [/(?<!never)[abc|)]{2,3}/, undefined],
  [/todo|/, undefined],
  [/todo/i, undefined],
  [/\u0041bc/, undefined],
])('%s needs %j', (regex, texts) => expect(neededTexts(regex.source, regex.flags)).toEqual(texts));

it('findText finds what the regular expression alone finds', () => {
  const parts = [
    'aaa',
    'aab',
    'a',
    'b',
    '.',
    '\\.',
    '\\\\',
    '\\b',
    '\\w',
    '[a|)]',
    '[]',
    '[^]',
    ']',
    '{',
    '}',
    '^',
    '$',
  ];
  const glue = [
    '',
    '',
    '',
    '',
    '|',
    '?',
    '*',
    '+',
    '{0}',
    '{0,2}',
    '(',
    '(?:',
    '(?!',
    '(?<=',
    ')',
    ')',
    ')?',
  ];
  const source = fc.array(fc.tuple(fc.constantFrom(...parts), fc.constantFrom(...glue)), { maxLength: 4 });
  const text = fc.string({ unit: fc.constantFrom('a', 'aa', 'b', '.', '\\', '{'), maxLength: 6 });
  fc.assert(
    fc.property(source, text, (pieces, sample) => {
      let regex;
      try {
        regex = new RegExp(pieces.flat().join(''), 'g');
      } catch {
        fc.pre(false);
      }
      const spans = [...sample.matchAll(regex)].map(({ 0: hit, index }) => ({
        offset: index,
        end: index + hit.length,
      }));
      return JSON.stringify(findText(sample, regex)) === JSON.stringify(spans);
    }),
    { seed: 1, numRuns: 20_000 },
  );
});
