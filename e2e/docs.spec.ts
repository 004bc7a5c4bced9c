import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folder, cli, repository, run } from '@nx-debt/testing';
import { linkInstall } from './setup/install';

const folder = new Folder({ 'package.json': { name: 'shop', private: true } });
const installed = folder.path('node_modules/nx-debt');
beforeAll(() => void linkInstall(folder));

it("prints what the first guide says, for that guide's commands", () => {
  const guide = readFileSync(join(installed, 'docs/adopt.md'), 'utf8');
  const steps = [...guide.matchAll(/^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)];
  expect(steps).toHaveLength(7);
  for (const [, commands, printed = ''] of steps) {
    const { status, output } = run('bash', ['-ec', commands], folder.root);
    expect([commands, status]).toEqual([commands, 0]);
    for (const line of printed.split('\n')) expect(output).toContain(line);
  }
});

it("counts and rewrites with the migration guide's rules", () => {
  const guide = readFileSync(join(installed, 'docs/migration.md'), 'utf8');
  const [rules, withImport] = [...guide.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);
  const shop = repository({
    'debt.config.mjs': `export default { ${rules} };`,
    'feeds/debt.config.mjs': `export default { fileRules: [${withImport}] };`,
    'a.js': "import _ from 'lodash';\nexport const has = (a) => !_.isNil(a);\n",
  });
  expect(cli(shop.root, ['check']).stdout).toContain('Debt score 1\n');
  expect(cli(shop.root, ['test']).stdout).toContain('1 example of 1 rule: all passed.');
  cli(shop.root, ['fix', '--rule', 'NIL']);
  expect(shop.read('a.js')).toBe('export const has = (a) => !(a == null);\n');
  expect(cli(shop.root, ['compare', '--expect-paid', '--rule', 'LODASH', 'a.js']).status).toBe(0);
});

it('has every page, heading and picture that the docs link to', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync(join(installed, 'docs')).map((name) => `docs/${name}`),
  ]
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(installed, name));
  const prose = (page) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');
  const anchorsOf = (page) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages.flatMap((page) =>
    [
      ...prose(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].map(([link, path, anchor]) => ({
      link: `${page} ${link}`,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect([links.length > 50, broken.map(({ link }) => link)]).toEqual([true, []]);
});
