import { folderOf, groupBy, nearestFolder } from '@nx-debt/core';
import { ImportGraph } from './import-graph';
import { canMention, mentionsIn } from './mentions';

const PROJECTS = {
  'app/project.json': {},
  'app/tsconfig.json': {},
  'libs/ui/package.json': { name: '@ws/ui' },
  'libs/ui/tsconfig.json': {},
  'libs/tax/project.json': {},
  'libs/tax/tsconfig.json': {},
};

/** The projects and single files that `app` sees beside itself. */
function seenFromApp(added, links = {}) {
  const files = Object.entries({ ...PROJECTS, ...added }).filter(([, content]) => content !== undefined);
  const folders = new Map([
    ['ws', ''],
    ['app', 'app'],
    ['ui', 'libs/ui'],
    ['tax', 'libs/tax'],
  ]);
  const projectOf = nearestFolder(new Map([...folders.values()].map((it) => [it, it])), '');
  const textOf = (content) => (typeof content === 'string' ? content : JSON.stringify(content));
  const seen = new ImportGraph({
    folders,
    projectOf,
    group: (paths) => groupBy([...paths], folderOf),
    shared: files.map(([path]) => path).filter((path) => projectOf(path) === ''),
    mentions: new Map(
      files.filter(([path]) => canMention(path)).map(([path, it]) => [path, mentionsIn(path, textOf(it))]),
    ),
    links: new Map(Object.entries(links)),
  }).seenFrom('app');
  return [...seen.projects, ...seen.files].filter((it) => it !== 'app').sort();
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
  ['a dynamic import', { 'app/a.vue': 'import(/* chunk */ `../libs/tax/${name}`)' }, ['libs/tax']],
  [
    'an alias',
    { 'tsconfig.base.json': paths({ '#/*': ['libs/*/src'] }), 'app/a.ts': "import '#/tax';" },
    ['libs/tax'],
  ],
  [
    'no alias of another project',
    { 'libs/ui/tsconfig.json': paths({ '@/*': ['./*'] }), 'app/a.ts': "import '@/a';" },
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
    ['tsconfig.json'],
  ],
  [
    'shared global types',
    { 'types/env.d.ts': 'declare const A: 1;', 'types/module.d.ts': 'export const b: 1;' },
    ['types/env.d.ts'],
  ],
  [
    'global types that a namespace exports',
    { 'types/env.d.ts': 'declare namespace NodeJS {\n  export interface ProcessEnv {}\n}' },
    ['types/env.d.ts'],
  ],
  [
    'the types that a shared tsconfig hands down',
    {
      'app/tsconfig.json': { extends: '../tsconfig.base.json' },
      'tsconfig.base.json': { compilerOptions: { types: ['@ws/ui'] }, files: ['libs/tax/env.d.ts'] },
    },
    ['libs/tax', 'libs/ui', 'tsconfig.base.json'],
  ],
  [
    'what the tsconfig above it extends',
    { 'app/tsconfig.json': undefined, 'tsconfig.json': { extends: '@ws/ui/tsconfig.json' } },
    ['libs/ui'],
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
    { 'app/tsconfig.json': undefined, 'libs/tax/env.ts': 'export {};\ndeclare global { const A: 1 }' },
    ['libs/tax/env.ts'],
  ],
  [
    'global types in a program that spans projects',
    { 'tsconfig.eslint.json': { include: ['**/*.ts'] }, 'libs/tax/env.d.ts': 'declare const A: 1;' },
    ['libs/tax/env.d.ts'],
  ],
])('a project sees %s', (_, files, seen) => expect(seenFromApp(files)).toEqual(seen));

it('a project sees where its links lead', () => {
  expect(seenFromApp({}, { 'app/tax': '../libs/tax/src' })).toEqual(['libs/tax']);
});
