import { TOOLS, loadHasher } from '@nx-debt/core';
import { viewsIn } from '../../../../../tools/testing/memory-tree';

beforeAll(loadHasher);

const PROJECTS = {
  'app/project.json': {},
  'app/tsconfig.json': {},
  'app/main.ts': 'export {};',
  'package.json': { workspaces: ['libs/*'], dependencies: { react: '19' } },
  'libs/ui/index.ts': 'export {};',
  'libs/ui/button.ts': 'export {};',
  'libs/tax/rate.ts': 'export {};',
  'libs/tax/index.ts': 'export {};',
  'libs/tax/src/index.ts': 'export {};',
  'libs/ui/src/index.ts': 'export {};',
  'libs/ui/package.json': { name: '@ws/ui' },
  'libs/ui/tsconfig.json': {},
  'libs/tax/project.json': {},
  'libs/tax/tsconfig.json': {},
};

/** The other projects that `app` sees whole, and the single scripts that it sees beside those. */
async function seenFromApp(added, links = {}) {
  const files = { ...PROJECTS, ...added };
  const { has, remark } = await viewsIn(files, links).ofProjects.at('app', 'dependencies', TOOLS.oxlint);
  const whole = ['libs/tax', 'libs/ui'].filter((it) => has(`${it}/any`));
  const single = Object.keys(files).filter(
    (path) => path.endsWith('.ts') && has(path) && !['app', ...whole].some((it) => path.startsWith(it)),
  );
  return remark ? ['everything'] : [...whole, ...single].sort();
}

const paths = (aliases) => ({ compilerOptions: { paths: aliases } });

it.each([
  ['nothing', { 'app/a.ts': "import 'react'; import './b';" }, []],
  ['a dependency', { 'app/package.json': { devDependencies: { '@ws/ui': '*' } } }, ['libs/ui']],
  [
    'a package under another name',
    { 'app/package.json': { dependencies: { kit: 'workspace:@ws/ui@*' } } },
    ['libs/ui'],
  ],
  ['an implicit dependency', { 'app/project.json': { implicitDependencies: ['tax', '!ui'] } }, ['libs/tax']],
  ['a package that no manifest lists', { 'app/a.ts': "export * from '@ws/ui/button';" }, ['libs/ui']],
  ['a relative path', { 'app/a.js': "const a = require('../libs/tax/rate');" }, ['libs/tax']],
  [
    'a dynamic import',
    { 'app/a.vue': '<script>import(/* chunk */ `../libs/tax/${name}`)</script>' },
    ['libs/tax'],
  ],
  [
    'an alias',
    { 'tsconfig.base.json': paths({ '#/*': ['libs/*/src'] }), 'app/a.ts': "import '#/tax';" },
    ['libs/tax'],
  ],
  [
    'no alias of another project',
    {
      'libs/ui/tsconfig.json': paths({ '@/*': ['./*'] }),
      'app/tsconfig.json': paths({ '@/*': ['./*'] }),
      'app/a.ts': "import '@/main';",
      'libs/ui/main.ts': '',
    },
    [],
  ],
  [
    'a base URL',
    { 'tsconfig.json': { compilerOptions: { baseUrl: 'libs' } }, 'app/a.ts': "import 'tax/rate';" },
    ['libs/tax'],
  ],
  ['a reference', { 'app/tsconfig.json': { references: [{ path: '../libs/tax' }] } }, ['libs/tax']],
  ['an include', { 'app/tsconfig.json': { include: ['../libs/*/src'] } }, ['libs/tax', 'libs/ui']],
  [
    'the shared files of an include that goes no deeper',
    { 'app/tsconfig.json': { include: ['../libs/*.ts'] }, 'libs/a.ts': "import '@ws/ui';" },
    ['libs/a.ts', 'libs/ui'],
  ],
  ['such an include in a project', { 'app/tsconfig.json': { include: ['../libs/tax/*'] } }, ['libs/tax']],
  [
    'an include of any depth',
    { 'app/tsconfig.json': { include: ['../libs/**/*.ts'] } },
    ['libs/tax', 'libs/ui'],
  ],
  [
    'no global types below a shared program that goes no deeper',
    { 'tsconfig.json': { include: ['*.ts'] }, 'libs/tax/env.d.ts': 'declare const A: 1;' },
    [],
  ],
  [
    'what those use',
    { 'app/a.ts': "import '@ws/ui';", 'libs/ui/b.ts': "import '../tax';" },
    ['libs/tax', 'libs/ui'],
  ],
  [
    'a shared file, with what it uses',
    {
      'app/a.ts': "import '../tools/kit.js';",
      'tools/kit.ts': "import '@ws/ui';",
      'tools/other.ts': "import '../libs/tax';",
    },
    ['libs/ui', 'tools/kit.ts'],
  ],
  [
    'a shared tsconfig, without the projects that it lists',
    {
      'app/tsconfig.json': { extends: '../tsconfig.json' },
      'tsconfig.json': { references: [{ path: 'libs/ui' }] },
    },
    [],
  ],
  [
    'shared global types',
    {
      'tsconfig.json': {},
      'types/env.d.ts': 'declare const A: 1;',
      'types/module.d.ts': 'export const b: 1;',
    },
    ['types/env.d.ts'],
  ],
  [
    'global types that a namespace exports',
    {
      'tsconfig.json': {},
      'types/env.d.ts': 'declare namespace NodeJS {\n  export interface ProcessEnv {}\n}',
    },
    ['types/env.d.ts'],
  ],
  [
    'the types that a shared tsconfig hands down',
    {
      'app/tsconfig.json': { extends: '../tsconfig.base.json' },
      'tsconfig.base.json': { compilerOptions: { types: ['@ws/ui'] }, files: ['libs/tax/index.ts'] },
    },
    ['libs/tax', 'libs/ui'],
  ],
  [
    'an alias with a dollar sign',
    { 'app/tsconfig.json': paths({ $tax: ['../libs/tax'] }), 'app/a.ts': "import '$tax';" },
    ['libs/tax'],
  ],
  ['what a config above it uses', { 'prettier.config.js': "require('@ws/ui')" }, ['libs/ui']],
  ['no global types of another program', { 'libs/tax/env.d.ts': 'declare const A: 1;' }, []],
  [
    'global types in a program that it shares',
    {
      'app/tsconfig.json': undefined,
      'tsconfig.json': {},
      'libs/tax/env.ts': 'export {};\ndeclare global { const A: 1 }',
    },
    ['libs/tax/env.ts'],
  ],
  [
    'global types in a program that spans projects',
    { 'tsconfig.eslint.json': { include: ['**/*.ts'] }, 'libs/tax/env.d.ts': 'declare const A: 1;' },
    ['libs/tax/env.d.ts'],
  ],
  ['an import with a comment in it', { 'app/a.ts': "import(\n// Loaded late.\n'@ws/ui');" }, ['libs/ui']],
  [
    'no import in a comment or a string',
    { 'app/a.ts': `// import '@ws/ui';\nexport const a = "import '@ws/ui'";` },
    [],
  ],
  [
    'a type in a comment of JavaScript',
    { 'app/a.js': "/** @type {import('@ws/ui').A} */ export let a;" },
    ['libs/ui'],
  ],
  [
    'a stylesheet',
    {
      'app/a.scss': "@use 'own'; @use '../libs/tax/colors';",
      'app/_own.scss': '',
      'libs/tax/_colors.scss': '',
    },
    ['libs/tax'],
  ],
  [
    'an alias in a base of any name',
    {
      'app/tsconfig.json': { extends: '../tools/base' },
      'tools/base.json': paths({ tax: ['../libs/tax'] }),
      'app/a.ts': "import 'tax';",
    },
    ['libs/tax'],
  ],
  [
    'an ignored file only if it is imported',
    { 'app/a.ts': "import '../made/a';", 'made/a.ts': '', 'made/b.ts': '' },
    ['made/a.ts'],
  ],
  [
    'everything through an import that nothing explains',
    { 'app/a.ts': "import '@shared/price';" },
    ['everything'],
  ],
  [
    'everything through such an import of a dependency',
    { 'app/a.ts': "import '@ws/ui';", 'libs/ui/b.ts': "import '~/b';" },
    ['everything'],
  ],
  [
    'nothing through a declared module',
    { 'app/a.ts': "import 'icons/a'; import 'node:fs';", 'app/env.d.ts': "declare module 'icons/*';" },
    [],
  ],
])('a project sees %s', async (_, files, seen) => expect(await seenFromApp(files)).toEqual(seen));

it('a project sees where its links lead', async () => {
  expect(await seenFromApp({}, { 'app/tax': '../libs/tax/src' })).toEqual(['libs/tax']);
});
