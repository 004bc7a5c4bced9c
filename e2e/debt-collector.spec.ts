import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, findingsOf, repository } from '@nx-debt/testing';
import { bin, linkInstall } from './setup/install';

const CONFIG = `const rule = (id, matchRule, rest) => ({ id, title: 'Title of ' + id, debtScore: 1, matchRule, ...rest });
module.exports = {
  projectName: 'Shop',
  includes: ['./src/**/*', 'build/*.js'],
  excludes: './src/vendor/**',
  useGitIgnore: false,
  fileRules: [
    rule('JS', undefined, { include: '**/*.js', exclude: ['build/**'], debtScore: 5, tags: 'migration' }),
    rule('FILE', ({ file, content }) => file === 'build/out.js' && content.length > 0),
    rule('ONE', ({ findOne }) => findOne('TODO'), { description: 'Notes rot.', howTo: 'Do it now.', tags: ['notes'] }),
    rule('ONE_OF', ({ findOneOf }) => findOneOf(['NEVER', /HACK/])),
    rule('ALL', ({ countAll }) => countAll(/TODO/), { startTrackingDate: '2024-02-01' }),
    rule('ALL_OF', async ({ countAllOf }) => countAllOf(['HACK', /FIXME/g])),
    rule('IMPORT', ({ findJsImportFrom }) => findJsImportFrom('OldButton', 'legacy')),
    rule('ATTRIBUTE', ({ findAttributesInTag }) => findAttributesInTag(['style'], 'OldButton')),
    rule('DOM_COUNT', ({ domMatch }) => domMatch.tag(['b', /^i$/]).count()),
    rule('DOM_FIND', ({ domMatch }) => domMatch.tag('a').attribute('target', '_blank').find()),
    rule('UNUSED', ({ countAll }) => countAll('NEVER')),
  ],
  adoptionRules: [
    rule('TS', undefined, { include: 'src/**/*.tsx' }),
    rule('NEW_BUTTON', ({ domMatch }) => domMatch.tag('Button').count()),
  ],
  trackAdoptionMetrics: [
    { id: 'typescript', label: 'TypeScript', debtRules: ['JS'], adoptionRules: ['TS'] },
    { id: 'buttons', label: 'Buttons', debtRules: ['IMPORT'], adoptionRules: ['NEW_BUTTON'] },
  ],
  eslintConfigPath: './lint.cjs',
  eslintRules: [
    { id: 'LOOSE', title: 'Loose', debtScore: 2, include: 'src/*.js', matchESLintRule: ({ containRuleIdMessage }) => containRuleIdMessage('eqeqeq') },
    { id: 'PLUGIN', title: 'Plugin', debtScore: 1, include: 'src/*.js', matchESLintRule: ({ containMessageFromPlugin }) => containMessageFromPlugin('team') },
    { id: 'ERRORS', title: 'Errors', debtScore: 1, include: 'src/*.js', matchESLintRule: ({ results, file, content }) => file && content && results.errorCount },
  ],
  walkConfig: {
    gitCommand: 'git tag --sort=-refname',
    parser: (stdout) => stdout.trim().split('\\n').map((name) => ({ hash: name, name, date: new Date() })),
    limit: 2,
    report: { packages: { pages: 'src/pages/**' } },
  },
};`;

let folder;
const collector = (...args) => bin(folder, 'debt-collector', args);
const json = (...args) => JSON.parse(collector(...args, '--report-format', 'json').stdout);

beforeAll(() => {
  folder = repository(
    {
      'package.json': { name: 'shop', private: true },
      '.gitignore': 'node_modules\nbuild\n',
      'debt-collector.config.js': CONFIG,
      'lint.cjs': `const rules = { 'no-if': { create: (context) => ({ IfStatement: (node) => context.report({ node, message: 'if' }) }) } };
        module.exports = [{ plugins: { team: { rules } }, rules: { eqeqeq: 'error', 'team/no-if': 'warn' } }];`,
      'src/old.js': '// TODO one\n// TODO two\nif (1 == 2) {}\n',
      'src/vendor/lib.js': '// TODO\n',
      'src/.hidden.js': '// TODO\n',
      'build/out.js': 'built();\n',
    },
    '2024-01-01T12:00:00Z',
  );
  folder.git('tag', 'v0');
  folder.commit('nothing', '2024-01-15T12:00:00Z');
  folder.git('tag', '-a', 'v1', '-m', 'v1');
  linkInstall(folder).write({
    'src/pages/home.tsx': `import { OldButton } from '../legacy/ui';
// HACK and FIXME
export const home = <div><OldButton onClick={() => 1 > 0} style={wide} /><Button /><Button /></div>;\n`,
    'src/pages/about.html': '<!-- <b> -->\n<b>We</b> <i>sell</i>\n<a href="/" target="_blank">things</a>\n',
  });
  folder.commit('pages', '2024-03-01T12:00:00Z');
  folder.git('tag', 'v2');
  symlinkSync(join(checkout, 'node_modules/eslint'), folder.path('node_modules/eslint'));
});

it('gives the expected findings for every key and helper', () => {
  const result = json('check');
  expect(findingsOf(result)).toEqual([
    'build/out.js FILE',
    'src/old.js ERRORS',
    'src/old.js JS',
    'src/old.js:1 ALL',
    'src/old.js:1 ONE',
    'src/old.js:2 ALL',
    'src/old.js:3 LOOSE',
    'src/old.js:3 PLUGIN',
    'src/pages/about.html:2 DOM_COUNT',
    'src/pages/about.html:2 DOM_COUNT',
    'src/pages/about.html:3 DOM_FIND',
    'src/pages/home.tsx:1 IMPORT',
    'src/pages/home.tsx:2 ALL_OF',
    'src/pages/home.tsx:2 ALL_OF',
    'src/pages/home.tsx:2 ONE_OF',
    'src/pages/home.tsx:3 ATTRIBUTE',
  ]);
  expect(result).toMatchObject({
    name: 'Shop',
    score: 21,
    adoption: [
      { id: 'typescript', label: 'TypeScript', debt: 1, adopted: 1 },
      { id: 'buttons', label: 'Buttons', debt: 1, adopted: 2 },
    ],
  });
});

it('takes the aliases, filters and formats', () => {
  expect(json('c', '--tags', 'notes', 'migration').score).toBe(6);
  expect(json('c', '--include', './src/pages/*.html').score).toBe(3);
  expect(json('c', '--collect-from', 'src/pages/*.html').score).toBe(3);
  expect(json('c', '--include', 'lint.cjs').stats.files).toBe(1);
  expect(json('c', '--limit-top', '1')).toMatchObject({ score: 21, files: [{ path: 'src/old.js' }] });
  expect(collector('c', '-f', 'noMatchRules').stdout.match(/\b[A-Z_]{3,}\b/g)).toEqual(['UNUSED', 'UNUSED']);
  expect(collector('c', '-f', 'filesOnly').stdout).toMatch(/src\/old\.js.*12|12.*src\/old\.js/);
});

it('takes the forms of its flags', () => {
  expect(json('c', '--tags=notes', 'migration').score).toBe(6);
  expect(json('c', '-r=ONE', '--config=./debt-collector.config').score).toBe(1);
  expect(collector('-v')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
  expect(collector('co', '--output-html')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Use --html-report'),
  });
});

it("writes compare's report where scripts look for it", () => {
  folder.write({ 'src/new.ts': '// TODO three\n' });
  const { status, stdout } = collector('co', '--revision', 'v2', '--common-ancestor=false', '--html-report');
  const report = folder.read('node_modules/.cache/debt-collector/report.html');
  folder.remove('src/new.ts');
  expect(status).toBe(0);
  expect(report).toMatch(/^# Debt collector report$/m);
  for (const text of ['src/new.ts', 'Notes rot.', 'Do it now.'])
    for (const output of [stdout, report]) expect(output).toContain(text);
});

it('walks the revisions of walkConfig', () => {
  expect(collector('wdr').stdout.match(/v\d/g)).toEqual(['v1', 'v2']);
  const { revisions } = json('w');
  expect(revisions).toMatchObject([
    { name: 'v1', score: 10, packages: [{ name: 'pages', score: 0 }] },
    { name: 'v2', score: 20, packages: [{ name: 'pages', score: 8 }] },
  ]);
  expect(revisions.map(({ rules }) => rules.some(({ id }) => id === 'ALL'))).toEqual([false, true]);
  expect(folder.read('node_modules/.cache/debt-collector/report.html')).toMatch(/^<!doctype html>/i);
});
