import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folder, run } from '@nx-debt/testing';
import { install } from './setup/install';

const folder = new Folder({ 'package.json': { name: 'shop', private: true } });
const installed = folder.path('node_modules/nx-debt');
beforeAll(() => void install(folder));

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
