// TypeScript compiles each program before and after its fixes, and both are run. Old and new code do the same here, so
// any difference is the fix's.
import fc from 'fast-check';
import ts from 'typescript';
import { runFix } from './fix.fixture';

const fromNew = (text, name) => ({ with: text, import: `import { ${name} } from 'new'` });
const RULES = [
  { pattern: 'Panel', from: 'old', fix: fromNew('Sheet', 'Sheet') },
  { pattern: '<Wrap>$$$C</Wrap>', from: 'old', fix: '$$$C' },
  { pattern: '<Wrap>$$$C</Wrap>', from: 'old', fix: '<>$$$C</>' },
  { pattern: '<Gap />', from: 'old', fix: '' },
  { pattern: 'trace($$$)', from: 'old', fix: '' },
  { pattern: 'if (DEBUG) { trace($$$) }', fix: '' },
  { pattern: 'const unused = $A', fix: '' },
  { pattern: 'same', from: 'old', fix: fromNew('equal', 'equal') },
  { pattern: 'same($A)', from: 'old', fix: '[0].map((value) => $A)[0]' },
  { pattern: 'same($A)', from: 'old', fix: 'structuredClone($A)' },
  { pattern: 'pair($A, $B)', from: 'old', fix: fromNew('flipped($B, $A)', 'flipped') },
];

const { value, statement } = fc.letrec((tie) => {
  const filled = (forms, part) =>
    fc
      .tuple(fc.constantFrom(...forms), tie(part), tie(part))
      .map(([form, a, b]) => form.replace('§', () => a).replace('§', () => b));
  const either = (leaves, ...others) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'code' }, fc.constantFrom(...leaves), ...others);
  return {
    value: either(
      ['1', 'value', 'count', 'list.length', 'list.pop()', '++count'],
      filled(['same(§)', 'pair(§, §)', '[{ same }][0].same(§)'], 'value'),
      filled(
        [
          '((value: any) => §)(7)',
          '((equal: any, structuredClone: any) => §)(0, 0)',
          '((same: any) => §)(String)',
        ],
        'value',
      ),
      tie('element'),
    ),
    element: filled(
      ['<Panel>§§</Panel>', '<Wrap>§</Wrap>', '<Wrap>§§</Wrap>', '<p>§§</p>', '<p>\n  §\n  §\n</p>'],
      'child',
    ),
    child: either(
      ['a', ' b ', '\n  c\n', '<Gap />', ' <Gap /> ', '{value}', "{' '}"],
      tie('element'),
      filled(['{§}'], 'value'),
    ),
    statement: fc.oneof(
      filled(
        [
          'out(§)',
          'out(§);',
          'trace(§);',
          'if (count) trace(1)\nout(§)',
          'if (DEBUG) { trace(1) } else { out(§) }',
          'if (DEBUG) { trace(§) }',
        ],
        'value',
      ),
      filled(
        [
          '{\n  const unused = 1\n  out(§)\n}',
          '{ const unused = 2; out([unused, §]) }',
          '// @ts-ignore\ntrace(1)\nout(§)',
        ],
        'value',
      ),
    ),
  };
});

const program = fc
  .record({
    top: fc.constantFrom(
      '',
      "'use client'\n",
      "'use client' // state\n",
      "// Copyright\n// MIT\n'use client';\n",
    ),
    statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
    last: value,
    end: fc.constantFrom(
      '',
      'export { same }',
      'export const unused = 3\nconst secret = 4',
      'export default Panel',
    ),
  })
  .map(({ top, statements, last, end }) => {
    const body = `let count = 1, value = 5, list = [1, 2, 3];\n${statements.join('\n')}\nout(${last});\n${end}\n`;
    const names = ['Panel', 'Wrap', 'Gap', 'trace', 'same', 'pair'].filter((it) => body.includes(it));
    return `${top}import { ${names.join(', ')} } from 'old'\n${body}`;
  });

const AMBIENT = ts.createSourceFile(
  'ambient.d.ts',
  `declare module 'old'; declare module 'new'; declare const h: any, Fragment: any, out: any, DEBUG: any, structuredClone: any, String: any;
  interface Array<T> { [at: number]: T; length: number; pop(): T; map(make: (it: T) => any): any[] }`,
  ts.ScriptTarget.Latest,
);
const OPTIONS = {
  noLib: true,
  strict: false,
  types: [],
  jsx: ts.JsxEmit.React,
  jsxFactory: 'h',
  jsxFragmentFactory: 'Fragment',
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
};

function observe(text) {
  const file = ts.createSourceFile('a.tsx', text, ts.ScriptTarget.Latest, true);
  const host = {
    ...ts.createCompilerHost(OPTIONS),
    getSourceFile: (name) => (name === 'a.tsx' ? file : AMBIENT),
  };
  const compiled = ts.createProgram(['a.tsx', 'ambient.d.ts'], OPTIONS, host);
  const errors = [...compiled.getSyntacticDiagnostics(file), ...compiled.getSemanticDiagnostics(file)].map(
    ({ code }) => code,
  );
  const printed = [];
  const boxed = ({ children }) => `[${children}]`;
  const plain = ({ children }) => children;
  const kit = {
    Panel: boxed,
    Sheet: boxed,
    Wrap: plain,
    Gap: () => '',
    trace() {},
    same: (it) => it,
    equal: (it) => it,
    pair: (a, b) => `${a},${b}`,
    flipped: (b, a) => `${a},${b}`,
  };
  const h = (tag, _, ...children) =>
    typeof tag === 'string' ? `<${children.join('')}>` : tag({ children: children.join('') });
  const globals = {
    h,
    Fragment: plain,
    out: (it) => printed.push(it),
    DEBUG: false,
    structuredClone: kit.same,
    require: () => kit,
    exports: {},
  };
  compiled.emit(file, (_, code) => new Function(...Object.keys(globals), code)(...Object.values(globals)));
  const isClient = file.statements[0].getText().startsWith("'use client'");
  return {
    errors,
    printed,
    isClient,
    exports: Object.keys(globals.exports).sort(),
    isModule: ts.isExternalModule(file),
  };
}

test('a fixed program compiles, and does what it did', async () => {
  const runs = Number(process.env.FIX_RUNS ?? 150);
  let fixed = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fc.constantFrom(...RULES), { minLength: 2, maxLength: 5 }),
      program,
      async (rules, before) => {
        const numbered = rules.map((it, index) => ({ ...it, id: `R${index}` }));
        const { text, bytes } = await runFix(numbered, before, { path: 'a.tsx' });
        if (!bytes) return;
        fixed++;
        const was = observe(before);
        expect(was.errors).toEqual([]);
        expect([text, observe(text)]).toEqual([text, was]);
      },
    ),
    { seed: Number(process.env.FIX_SEED ?? 30), numRuns: runs },
  );
  expect(fixed).toBeGreaterThan(runs / 3);
});
