import { Folder } from '@nx-debt/testing';
import { classicCompiler } from './compile-classic';

const compile = classicCompiler('typescript');

/** Checks a folder after each edit, with one state, and gives the codes of the last errors. */
function codesAfter(edits) {
  const folder = new Folder({ 'tsconfig.json': {} });
  const runs = edits.map(({ options, ...files }) => {
    folder.write(files);
    const compilerOptions = { types: [], lib: ['es5'], skipLibCheck: true, noEmit: true, ...options };
    return compile({
      tsconfig: folder.path('tsconfig.json'),
      text: JSON.stringify({ compilerOptions }),
      stateFile: folder.path('state'),
      onRead() {},
    });
  });
  return runs.at(-1).code.map(({ code }) => code);
}

const withPrivate = (value) => ({ 'b.ts': `export class B { private x = ${value} }` });

it.each([
  [
    'a global declaration becomes a module',
    [{ 'g.d.ts': 'declare const V: 1', 'a.ts': 'export const a = V' }, { 'g.d.ts': 'export const V: 1' }],
    [2304],
  ],
  [
    'a module stops declaring a global',
    [
      { 'g.ts': 'export {}; declare global { const V: 1 }', 'a.ts': 'export const a = V' },
      { 'g.ts': 'export {}' },
    ],
    [2304],
  ],
  [
    "a private member's type changes",
    [
      { ...withPrivate(1), 'a.ts': 'import { B } from "./b"; export const a: number = new B()["x"]' },
      withPrivate(2),
      withPrivate('""'),
    ],
    [2322],
  ],
  ['an untyped script appears', [{ 'a.ts': 'import u from "./u"; u' }, { 'u.js': '' }], [7016]],
  [
    'the target rises',
    [{ 'a.ts': 'export const a = /a/s', options: { target: 'es2016' } }, { options: { target: 'es2022' } }],
    [],
  ],
])('finds what a fresh compiler finds after %s', (_, edits, codes) =>
  expect(codesAfter(edits)).toEqual(codes),
);
