import fc from 'fast-check';
import { findPattern } from '..';

const PATTERNS = [
  'f($$$)',
  'f($A)',
  '$A == $A',
  '$A == $B',
  { kind: 'call_expression' },
  { kind: 'identifier', regex: '^a$' },
  { kind: 'identifier', not: { inside: { kind: 'arguments' } } },
  { any: [{ kind: 'comment' }, { kind: 'non_null_expression' }] },
  { kind: 'ternary_expression', has: { kind: 'ternary_expression' } },
  { regex: '^b$' },
  { kind: 'ERROR' },
  { kind: 'jsx_attribute' },
  { kind: 'call_expression', has: { kind: 'number', stopBy: 'end' } },
  { rule: { pattern: 'f($A)' }, constraints: { A: { kind: 'number' } } },
];
const LINES = [
  'f(a, f<B>(1));',
  'a == a; a == b!;',
  '// é😀',
  'a ? b : c ? 1 : 2;',
  'g(<p a="b">Q & A</p>);',
  'f(( {',
  'f(a);'.repeat(10),
];

test('patterns that share a walk find what each finds alone', () => {
  const lines = fc.array(fc.constantFrom(...LINES), { maxLength: 6 });
  const holds = (patterns, parts, path) => {
    const content = parts.join('\n');
    const shared = { path, content, patterns: () => patterns };
    expect(patterns.map((it) => findPattern(shared, it))).toEqual(
      patterns.map((it) => findPattern({ path, content }, it)),
    );
  };
  fc.assert(fc.property(fc.shuffledSubarray(PATTERNS), lines, fc.constantFrom('a.ts', 'a.tsx'), holds), {
    seed: 1,
    numRuns: 150,
  });
});
