import fc from 'fast-check';
import { locateText } from './locate-text';

it('finds what indexOf finds', () => {
  const unit = fc.constantFrom('e', 'e', 'k', '@', '😀');
  const text = fc.string({ unit, minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(
      text,
      fc.string({ unit, maxLength: 30, size: 'max' }),
      fc.nat(12),
      (wanted, content, from) => locateText(wanted)(content, from) === content.indexOf(wanted, from),
    ),
    { seed: 1, numRuns: 2000 },
  );
});
