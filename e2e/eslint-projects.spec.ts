import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { check, coded, codedIn, compare, library, repository, toolConfig } from '@nx-debt/testing';
import { sharedInstall } from './setup/install';

const SOURCES = {
  'nx.json': {},
  '.gitignore': 'node_modules\n',
  'libs/cart/project.json': { name: 'cart' },
  'libs/cart/a.js': 'a == 1; debugger;\n',
  'libs/cart/notes.txt': 'no script (',
  'libs/cart/old/b.js': 'b == 1;\n',
  'libs/tax/project.json': { name: 'tax' },
  'libs/tax/c.js': 'c == 1; debugger;\n',
};

/** The configs as Nx's generators lay them out. */
const LAYOUTS = {
  flat: {
    'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 2 } }];",
    'libs/cart/eslint.config.mjs':
      "import base from '../../eslint.config.mjs'; export default [...base, { ignores: ['old'] }, { rules: { eqeqeq: 2 } }];",
  },
  eslintrc: {
    '.eslintrc.json': { root: true, ignorePatterns: ['**/*'], rules: { 'no-debugger': 2 } },
    'libs/cart/.eslintrc.json': {
      extends: '../../.eslintrc.json',
      ignorePatterns: ['!**/*', 'old'],
      rules: { eqeqeq: 2 },
    },
    'libs/tax/.eslintrc.json': { extends: '../../.eslintrc.json', ignorePatterns: ['!**/*'] },
  },
};

describe.each(['8', '9'])('ESLint %s', (version) => {
  let packages: string;
  beforeAll(() => void (packages = join(sharedInstall(`eslint@${version}`), 'node_modules')));

  function workspace(configs, tool: unknown = 'eslint', installedIn = ['.']) {
    const folder = repository({ ...toolConfig(tool), ...SOURCES, ...configs });
    for (const it of installedIn) symlinkSync(packages, folder.path(`${it}/node_modules`));
    return folder;
  }

  it.each(Object.entries(LAYOUTS))('lints each project with its own %s config', async (_, configs) => {
    const folder = workspace(configs);
    expect(await check(folder).then((result) => [codedIn(result), result.warnings])).toEqual([
      ['libs/cart/a.js:1 eqeqeq', 'libs/cart/a.js:1 no-debugger', 'libs/tax/c.js:1 no-debugger'],
      [],
    ]);
    const { added, fixed } = await compare(
      folder.write({ 'libs/cart/new.js': 'd == 1;\n', 'libs/tax/c.js': 'd == 1;\n' }),
    );
    expect([coded(added), coded(fixed)]).toEqual([
      ['libs/cart/new.js:1 eqeqeq'],
      ['libs/tax/c.js:1 no-debugger'],
    ]);
  });

  it.each(Object.entries(LAYOUTS))('applies the chosen fixes under a %s config', async (_, configs) => {
    const ruled = '/* eslint curly: 2, semi: 2 */\n';
    const folder = workspace(configs).write({ 'libs/cart/a.js': `${ruled}if (a) if (b) c()\n` });
    await library().fix({ cwd: folder.root, code: 'curly' });
    expect(folder.read('libs/cart/a.js')).toBe(`${ruled}if (a) {if (b) {c()}}\n`);
  });

  it('is found where only the projects install it', async () => {
    const folder = workspace(
      { 'libs/cart/eslint.config.mjs': 'export default [{ rules: { eqeqeq: 2 } }];' },
      'eslint',
      ['libs/cart'],
    );
    expect(codedIn(await check(folder))).toEqual(['libs/cart/a.js:1 eqeqeq', 'libs/cart/old/b.js:1 eqeqeq']);
  });

  it("says so when its arguments keep it from a project's config", async () => {
    const { warnings } = await check(workspace(LAYOUTS.flat, { name: 'eslint', args: ['libs'] }));
    expect(warnings).toEqual([
      expect.stringContaining('does not read the configs of projects such as libs/cart'),
    ]);
  });
});
