import { loadHasher } from '@nx-debt/core';
import { viewsIn } from '../../../../../tools/testing/memory-tree';

beforeAll(loadHasher);

const START = {
  'tsconfig.json': { include: ['src'] },
  'src/user.ts': "import { a } from './index'; a;",
  'src/index.ts': "export * from './a'; export * from './b';",
  'src/b.ts': 'export const b = 1;',
};

async function reachesUser(before, after, named?) {
  const hashOf = async (files) =>
    (await viewsIn({ ...START, ...before, ...files }).ofFiles.typesOf('src/user.ts', named)).hash;
  return (await hashOf({})) !== (await hashOf(after));
}

it.each([
  [
    'the body of a function that declares its type',
    false,
    'export function a(): number { return 1 }',
    'export function a(): number { return 2 }',
  ],
  [
    'the body of such a method',
    false,
    'export class a { m(): void { f() } }',
    'export class a { m(): void { g() } }',
  ],
  ...[
    ['a function', false, 'export async function a() { if (f()) return; BODY; g(() => { return 1 }) }'],
    ["a class's method", false, 'export class a { m() { BODY } }'],
    ['an arrow function', true, 'export const a = () => { BODY };'],
    ["an object's method", true, 'export const a = { m() { BODY } };'],
    ['a constructor', true, 'export class a { constructor() { BODY } }'],
    ['a generator', true, 'export function* a() { BODY }'],
  ].map(([kind, reaches, text]) => [
    `the body of ${kind} that returns nothing`,
    reaches,
    text.replace('BODY', 'f()'),
    text.replace('BODY', 'throw f()'),
  ]),
  [
    'a first value that it returns',
    true,
    'export function a() { if (f()) return }',
    'export function a() { if (f()) return 1 }',
  ],
  [
    'the export of a function that it uses',
    false,
    '/** C */\nfunction c() { return 1 } export const a = c();',
    '/** C */\nexport function c() { return 1 } export const a = c();',
  ],
  ['the end of its export', true, 'export function a() {} export {};', 'function a() {} export {};'],
  [
    'the end of its export beside a type',
    true,
    'export interface a {} export function a() {}',
    'export interface a {} function a() {}',
  ],
  [
    'another export',
    false,
    'export const a = 1; export const c = 1;',
    'export const a = 1; export const c = "";',
  ],
  [
    'what only such a body uses',
    false,
    'const c = 1; export const a = (): 1 => c;',
    'const c = 2; export const a = (): 1 => c;',
  ],
  [
    'an import that only such a body uses',
    false,
    'export const a = (): 1 => 1;',
    "import { b } from './b'; export const a = (): 1 => b;",
  ],
  [
    'the body of a function that infers its type',
    true,
    'export function a() { return 1 }',
    'export function a() { return "" }',
  ],
  [
    'what such a body uses',
    true,
    'const c = 1; export const a = () => c;',
    'const c = 2; export const a = () => c;',
  ],
  ['a private member', true, 'export class a { private b = 1 }', 'export class a { private b = "" }'],
  [
    'a constructor',
    true,
    'export class a { b; constructor() { this.b = 1 } }',
    'export class a { b; constructor() { this.b = "" } }',
  ],
  ['a comment', true, 'export const a = 1;', '/** @deprecated */ export const a = 1;'],
  [
    'a comment on an export',
    true,
    'const a = 1; export { a };',
    'const a = 1; export { /** @deprecated */ a };',
  ],
  [
    'a property that is added later',
    true,
    'export function a(): void {} a.b = 1;',
    'export function a(): void {} a.b = "";',
  ],
  [
    'a merged declaration',
    true,
    'export interface a { b: 1 }',
    'export interface a { b: 1 } export interface a { c: 1 }',
  ],
  [
    'an assignment that ends a narrowing',
    true,
    'let c: 1 | 2 = 1; export const a = () => c; function f(): void {}',
    'let c: 1 | 2 = 1; export const a = () => c; function f(): void { c = 2 }',
  ],
  [
    'such an assignment in a namespace',
    true,
    'export namespace a { let c: 1 | 2 = 1; export const b = () => c; function f(): void {} }',
    'export namespace a { let c: 1 | 2 = 1; export const b = () => c; function f(): void { c = 2 } }',
  ],
  [
    'such an assignment within a function that infers its type',
    true,
    'export function a(c?: 1) { c ??= 1; function f(): void {} return () => c }',
    'export function a(c?: 1) { c ??= 1; function f(): void { c = undefined } return () => c }',
  ],
  [
    'the place of a check that narrows',
    true,
    'const c = f(); if (!c) throw 1; export const a = c;',
    'const c = f(); export const a = c; if (!c) throw 1;',
  ],
  [
    'the use of `this` in a body',
    true,
    'export const a = f({ m(): void {} });',
    'export const a = f({ m(): void { this } });',
  ],
  ['a name that hides a global', true, 'export const a = Date;', 'const Date = 1; export const a = Date;'],
  ['a renamed export', true, 'export const a = 1;', 'export const c = 1;'],
  ['a global declaration', true, 'export const a = 1;', 'export const a = 1; declare global { const G: 1 }'],
  [
    'a package that may declare globals',
    true,
    'export const a = 1;',
    "import 'virtual:globals'; export const a = 1;",
  ],
  ['a syntax error in a body', true, 'export function a(): void {}', 'export function a(): void { if }'],
])('an edit of %s reaches an importer: %s', async (_, reaches, before, after) =>
  expect(await reachesUser({ 'src/a.ts': before }, { 'src/a.ts': after })).toBe(reaches),
);

const A = { 'src/a.ts': 'export const a = 1;' };
const built = (references) => ({
  'tsconfig.json': { include: ['src'], references },
  'src/a.ts': "export { a } from 'lib';",
  'lib/package.json': { name: 'lib', exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
  'lib/tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
  'lib/src/index.ts': 'export const a = 1;',
});
const AUGMENTED = {
  'src/a.ts': 'export interface a {}',
  'src/b.ts': 'export type b = 1; export type c = 1;',
  'src/more.ts': "export {}; declare module './index' { interface a { more: b } }",
};
const withLib = (manifest) => ({ ...built([]), 'lib/package.json': { name: 'lib', ...manifest } });
const SOURCE = { 'lib/src/index.ts': 'export const a = 2;' };
const BUILD = { 'lib/dist/index.d.ts': 'export const a: 2;' };

it.each([
  [
    'a new module in the barrel',
    false,
    A,
    {
      'src/index.ts': "export * from './a'; export * from './b'; export * from './c';",
      'src/c.ts': 'export const c = 1;',
    },
  ],
  [
    'a barrel that passes on types alone',
    true,
    A,
    { 'src/index.ts': "export type * from './a'; export * from './b';" },
  ],
  [
    'a declaration in a cycle',
    true,
    {
      'src/a.ts': "import type { b } from './b'; export type a = [b];",
      'src/b.ts': "import type { a } from './a'; export type b = a[];",
    },
    { 'src/b.ts': "import type { a } from './a'; export type b = a[][];" },
  ],
  [
    'any export of a namespace',
    true,
    { 'src/a.ts': "export * as a from './b';" },
    { 'src/b.ts': 'export const b = 1, c = 1;' },
  ],
  [
    'what a global type uses',
    true,
    { ...A, 'src/g.d.ts': "type G = typeof import('./b').b;" },
    { 'src/b.ts': 'export const b = 2;' },
  ],
  ['a global of another program', false, A, { 'other/g.d.ts': 'type G = 1;' }],
  [
    'a global that only a base or a farther tsconfig names',
    false,
    { ...A, 'tsconfig.json': {}, 'tsconfig.base.json': {}, 'src/tsconfig.json': {} },
    { 'other/g.d.ts': 'type G = 1;' },
  ],
  [
    'a global of a nearer tsconfig that has the file through an import',
    true,
    {
      ...A,
      'src/tsconfig.json': { files: ['main.ts', '../g.d.ts'] },
      'src/main.ts': "import './user';",
      'g.d.ts': '',
    },
    { 'g.d.ts': 'type G = 1;' },
  ],
  [
    'an export that an augmentation names',
    true,
    AUGMENTED,
    { 'src/b.ts': 'export type b = 2; export type c = 1;' },
  ],
  ['one that it does not name', false, AUGMENTED, { 'src/b.ts': 'export type b = 1; export type c = 2;' }],
  ['an option', true, A, { 'tsconfig.json': { include: ['src'], compilerOptions: { strict: false } } }],
  [
    'any file, past an import that nothing explains',
    true,
    { 'src/a.ts': "export { a } from '@alias';" },
    { 'other/a.txt': '' },
  ],
  ['the build of a package', true, built([]), BUILD],
  ['the build of a referenced project', false, built([{ path: 'lib' }]), BUILD],
  ['its source', true, built([{ path: 'lib' }]), SOURCE],
  ['the source of a package that is read as built', false, { ...built([]), ...BUILD }, SOURCE],
  [
    'the source that stands in for missing types',
    true,
    withLib({ exports: { types: './dist/index.d.ts', default: './src/index.ts' } }),
    SOURCE,
  ],
  [
    "the source that another folder's condition picks",
    true,
    {
      ...withLib({ exports: { source: './src/index.ts', default: './dist/index.js' } }),
      ...BUILD,
      'app/tsconfig.json': { compilerOptions: { customConditions: ['source'] } },
    },
    SOURCE,
  ],
  [
    "the source that another folder's alias picks",
    true,
    { ...built([]), 'app/tsconfig.json': { compilerOptions: { paths: { lib: ['../lib/src'] } } } },
    SOURCE,
  ],
  [
    "the source of what the package's own imports name",
    true,
    {
      'package.json': { imports: { '#*': './dist/*.js' } },
      'tsconfig.json': { include: ['src'], compilerOptions: { rootDir: 'src', outDir: 'dist' } },
      'src/a.ts': "export { b as a } from '#b';",
    },
    { 'src/b.ts': 'export const b = 2;' },
  ],
  [
    'its own build, by a path',
    true,
    {
      'tsconfig.json': { include: ['src'], compilerOptions: { rootDir: 'src', outDir: 'dist' } },
      'src/a.ts': "export { b as a } from '../dist/b';",
    },
    { 'dist/b.d.ts': 'export const b: 2;' },
  ],
  [
    'an alias with a tilde before the name of a package',
    true,
    {
      'tsconfig.json': { include: ['src'], compilerOptions: { paths: { '~constants': ['./src/b'] } } },
      'src/a.ts': "export { b as a } from '~constants';",
    },
    { 'src/b.ts': 'export const b = 2;' },
  ],
  [
    "a folder's index beside a file of the folder's name",
    true,
    { 'src/a.ts': "export { a } from './b/';", 'src/b/index.ts': 'export const a = 1;' },
    { 'src/b/index.ts': 'export const a = 2;' },
  ],
  [
    'a module that pushes the declarations of its name out of the program',
    true,
    { ...A, 'src/env.d.ts': 'type G = 1;' },
    { 'src/env.ts': 'export {};' },
  ],
  ['a nearer tsconfig that lacks it', true, A, { 'src/tsconfig.json': { files: ['b.ts'] } }],
  [
    'a default project, if no tsconfig has it,',
    true,
    { ...A, 'tsconfig.json': { files: [] }, 'tsconfig.lint.json': {} },
    { 'tsconfig.lint.json': { compilerOptions: { strict: true } } },
  ],
  [
    'the factory of JSX',
    true,
    { 'src/a.tsx': "import { b as h } from './b'; export const a = <p />;" },
    { 'src/b.ts': 'export const b = 2;' },
  ],
  [
    'a global that it brings in itself, if no tsconfig has it,',
    true,
    {
      'tsconfig.json': { files: [] },
      'src/a.ts': "import './g'; export const a = G;",
      'src/g.ts': 'const G = 1;',
    },
    { 'src/g.ts': 'const G = 2;' },
  ],
  [
    'the source that `types` names beside `exports`',
    true,
    { ...withLib({ types: 'src/index.ts', exports: './dist/index.js' }), ...BUILD },
    SOURCE,
  ],
  [
    'a condition that leads to the same file',
    true,
    withLib({ exports: { import: './src/index.ts' } }),
    withLib({ exports: { require: './src/index.ts' } }),
  ],
  ['the type of its package', true, A, { 'package.json': { type: 'module' } }],
  [
    'its version',
    false,
    built([{ path: 'lib' }]),
    { 'lib/package.json': { ...built([])['lib/package.json'], version: '2.0.0' } },
  ],
])('%s reaches an importer: %s', async (_, reaches, before, after) =>
  expect(await reachesUser(before, after)).toBe(reaches),
);

it.each([[[]], [['tsconfig.json']]])(
  'the build of a referenced project reaches an importer whose parser is given the projects %j',
  async (named) => expect(await reachesUser(built([{ path: 'lib' }]), BUILD, named)).toBe(true),
);
