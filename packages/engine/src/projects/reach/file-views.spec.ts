import { loadHasher } from '@nx-debt/core';
import { viewsIn } from '../../../../../tools/testing/memory-tree';

beforeAll(loadHasher);

const VIEWS = {
  configs: (views) => views.ofFiles.configsAbove('app'),
  targets: (views) => views.ofFiles.targetsOf('app/a.js'),
  imports: (views) => views.ofFiles.importsOf('app/a.js'),
  program: (views) => views.ofFiles.programOf('chart.js/tsconfig.json', {}),
  nx: (views) => views.ofProjects.nxGraphOf('app'),
  routes: (views) => views.ofFiles.routes(),
  tracked: (views) => views.tracked(),
};

const SHARED = {
  'style/package.json': { name: '@ws/style', main: 'index.json' },
  'style/index.json': {},
};
const RESTYLED = { 'style/index.json': { semi: false } };
const importing = (specifier) => ({ 'app/a.js': `import a from '${specifier}';` });
const NX = {
  'app/project.json': {},
  'ui/project.json': {},
  'ui/a.js': '',
  'tax/project.json': {},
  ...importing('../ui/a'),
};

it.each([
  ['configs', 'one above the workspace', true, {}, { '../.editorconfig': '' }],
  ['configs', "another project's", false, {}, { 'lib/.editorconfig': '' }],
  [
    'configs',
    "the package that Prettier's key names",
    true,
    { ...SHARED, 'app/package.json': { prettier: '@ws/style' } },
    RESTYLED,
  ],
  [
    'configs',
    'a package that is only a dependency',
    false,
    { ...SHARED, 'app/package.json': { dependencies: { '@ws/style': '*' } } },
    RESTYLED,
  ],
  [
    'configs',
    "the package that Prettier's file names",
    true,
    { ...SHARED, '.prettierrc': '"@ws/style"' },
    RESTYLED,
  ],
  [
    'configs',
    'a file that a shared config of Prettier names',
    true,
    {
      'prettier.config.js': "export { default } from './tools/prettier';",
      'tools/prettier/index.js': "export default { tailwindStylesheet: '../theme.css' };",
      'tools/theme.css': '',
    },
    { 'tools/theme.css': '@theme {}' },
  ],
  [
    'configs',
    'a file that Prettier only sorts or ignores',
    false,
    { '.prettierrc': { importOrder: ['^./ui/(.*)$'] }, '.prettierignore': './ui', 'ui/index.js': '' },
    { 'ui/index.js': '1' },
  ],
  ['targets', "a target's text", false, { ...importing('./b'), 'app/b.js': '' }, { 'app/b.js': '1' }],
  ['targets', 'a new target', true, importing('./b'), { 'app/b.js': '' }],
  [
    'targets',
    'a target of an unknown extension',
    true,
    { ...importing('./b'), 'app/b.ios.js': '' },
    { 'app/b.ios.js': undefined },
  ],
  [
    'targets',
    "a target's package",
    true,
    { ...importing('../lib/b'), 'lib/b.js': '' },
    { 'lib/package.json': { name: 'lib' } },
  ],
  [
    'imports',
    'what an import imports',
    true,
    { ...importing('./b'), 'app/b.js': "import './c';", 'app/c.js': '' },
    { 'app/c.js': '1' },
  ],
  [
    'imports',
    'any file, past an unresolved import',
    true,
    { ...importing('./b'), 'app/b.js': "import '@c';" },
    { c: '' },
  ],
  [
    'program',
    'a file in a folder with a dot in its name',
    true,
    { 'chart.js/tsconfig.json': {}, 'chart.js/a.ts': '' },
    { 'chart.js/a.ts': '1' },
  ],
  ['nx', "a dependency's code", false, NX, { 'ui/a.js': '1' }],
  ['nx', "a dependency's tags", true, NX, { 'ui/project.json': { tags: ['a'] } }],
  ['nx', "another project's tags", false, NX, { 'tax/project.json': { tags: ['a'] } }],
  ['nx', 'an import that closes a cycle', true, NX, { 'ui/a.js': "import '../app/a';" }],
  ['nx', 'a lazy import in another file', true, NX, { 'app/b.js': "import('../ui/a');" }],
  ['routes', 'a new page', true, {}, { 'site/pages/a.js': '' }],
  ['tracked', 'ignored data that is imported', true, importing('../made/a.json'), { 'made/a.json': {} }],
  ['tracked', 'other ignored data', false, importing('../made/a.json'), { 'made/b.json': {} }],
])('the view "%s" sees %s: %s', async (name, _, sees, before, after) => {
  const hashOf = async (files) => (await VIEWS[name](viewsIn({ ...before, ...files }))).hash;
  expect((await hashOf({})) !== (await hashOf(after))).toBe(sees);
});

it('the view "tracked" sees where a link leads', async () => {
  const hashOf = async (target) => (await viewsIn({ a: '', b: '' }, { link: target }).tracked()).hash;
  expect(await hashOf('a')).not.toBe(await hashOf('b'));
});
