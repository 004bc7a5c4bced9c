import { check, repository, toolConfig, withPackages } from '@nx-debt/testing';
import { refusedWord, toolCalled } from '@nx-debt/core';
import { startedBy } from './script-commands';

const scripts = {
  lint: 'tsc && npm run -s inner',
  inner: 'cross-env A=1 eslint . --fix',
  clean: 'knip',
  loop: 'yarn loop',
  pretypes: 'prettier --write .',
  types: 'tsc',
};

it.each([
  ['ruff check --fix', '--fix'],
  ['npm run lint', '--fix'],
  ['pnpm types', '--write'],
  ['npm run clean -- -pf', '-pf'],
  ['npx eslint@9 --cache', undefined],
  ['node_modules/.bin/stylelint a.css -o report.txt', '-o'],
  ['eslint -f json --fix-type layout', undefined],
  ['grep --fixed-strings -o -f words', undefined],
  ['golangci-lint run --fix=false', undefined],
  ['yarn loop', undefined],
])('in `%s` refuses %s', (command, flag) => {
  const flags = startedBy(command.split(' '), scripts).map((words) => refusedWord(words, toolCalled));
  expect(flags.find(Boolean)).toBe(flag);
});

it.each([
  [
    { command: ['sh', '-c', 'npm run lint | sort'], format: 'lines' },
    'remove --fix from `cross-env A=1 eslint . --fix`',
  ],
  [{ name: 'knip', args: ['-f'] }, 'remove -f from "args"'],
])('does not start %j', async (tool, message) => {
  await expect(check(repository({ ...toolConfig(tool), 'package.json': { scripts } }))).rejects.toThrow(
    message,
  );
});

it.each(['', 'lib/'])('refuses a config of Stylelint that fixes, in "%s"', async (at) => {
  const folder = withPackages({
    ...toolConfig('stylelint'),
    '.stylelintrc.json': { rules: {} },
    [`${at}.stylelintrc.json`]: { fix: true, rules: { 'color-hex-length': 'short' } },
    'lib/a.css': 'a { color: #ffffff; }\n',
  });
  await expect(check(folder)).rejects.toThrow(`the config for ${at ? 'lib' : 'the root folder'} sets "fix"`);
});

it.each([
  [{ command: ['eslint', '.'], format: 'lines' }, '.eslintcache'],
  [{ name: 'stylelint', args: ['--cache', '--cache-strategy', 'content'] }, '.stylelintcache'],
])("leaves the user's cache as it is with %j", async (tool, cache) => {
  const folder = withPackages({
    ...toolConfig(tool),
    '.gitignore': `node_modules\n${cache}\n`,
    'eslint.config.mjs': 'export default [{}];',
    '.stylelintrc.json': { rules: { 'block-no-empty': true } },
    'a.css': 'a { color: red; }\n',
    [cache]: 'mine',
  });
  await check(folder);
  expect([folder.read(cache), folder.git('status', '--short').trim()]).toEqual(['mine', '']);
});
