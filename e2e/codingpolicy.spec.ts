import { mkdirSync, readdirSync } from 'node:fs';
import { Folder, run } from '@nx-debt/testing';
import { bin, install } from './setup/install';

/** A package of rules, one for each tool. */
const rulePackage = new Folder({
  'package.json': { name: '@acme/policy', version: '1.0.0', exports: {} },
  'codingpolicy.yaml': `
import: [codingpolicyjs]
register:
  NoLog: rules/no-log.js
  NoAny: rules/no-any.js
  NoInlineStyle: rules/no-inline-style.js
  NoImportant: rules/no-important.js
rules:
  NoLog: stray logs
  NoAny: { ruleText: any, fixText: Write the type., options: { includeFiles: '**/*.ts' } }
  NoInlineStyle: { ruleText: inline styles, options: { includeFiles: '**/*.html' } }
  NoImportant: { ruleText: important, options: { syntax: SCSS, includeFiles: '**/*.scss' } }
  Notes: { rule: RegExpRule, ruleText: notes, severity: warning, options: { regExp: '/TODO.*/' } }
`,
  'rules/query.js': `module.exports = (tool, list, query) =>
    list.flatMap(({ file, ast }) => tool.findViolations(ast, file, query));`,
  'rules/no-log.js': `module.exports = (o, { astJS }) => require('./query')(astJS,
    astJS.findAstList(o.root, o.includeFiles, o.excludedFiles), '// CallExpression [ // Identifier [ @name == "console" ] ]');`,
  'rules/no-any.js': `module.exports = (o, { astTS }) => require('./query')(astTS,
    astTS.findAstList(o.root, o.includeFiles, o.excludedFiles), '// Parameter [ / AnyKeyword ]');`,
  'rules/no-inline-style.js': `module.exports = (o, { astHTML5 }) => require('./query')(astHTML5,
    astHTML5.findAstList(o.root, o.includeFiles, o.excludedFiles), '// * [ @style ]');`,
  'rules/no-important.js': `module.exports = (o, { astStylesheet }) => require('./query')(astStylesheet,
    astStylesheet.findAstList(o), '// declaration [ // important ]');`,
});

const project = new Folder({
  'package.json': { name: 'shop', private: true },
  '.gitignore': 'node_modules\n',
  'codingpolicy.yaml': `
import: ['@acme/policy']
register:
  Unused: policy/unused.js
rules:
  Unused: { ruleText: unused templates, fixText: Delete it. }
`,
  'policy/unused.js': `const fs = require('fs');
    module.exports = ({ root }) => {
      const files = fs.readdirSync(root).map((name) => root + '/' + name);
      const code = files.filter((file) => file.endsWith('.ts')).map((file) => fs.readFileSync(file, 'utf8')).join();
      return files
        .filter((file) => file.endsWith('.html') && !code.includes(file.slice(root.length)))
        .map((file) => ({ file, text: 'no code names it' }));
    };`,
  'debt.config.json': {
    include: ['src/**'],
    gate: { failOn: 'increase' },
    policies: [{ file: 'codingpolicy.yaml', root: 'src', debtScore: 2 }],
  },
  'src/cart.js': '// TODO tax\nconsole.log( "cart" );\n',
  'src/cart.ts': "export const view = './cart.html';\nexport const add = (item: any) => item;\n",
  'src/cart.html': '<div>\n  <b style="color: red">!</b>\n</div>\n',
  'src/cart.scss': '.cart {\n  &:hover { color: $red !important }\n}\n',
  'src/old.html': '<p>old</p>\n',
});

beforeAll(() => {
  const packed = run('npm', ['pack', '--silent'], rulePackage.root).stdout.trim();
  install(project, rulePackage.path(packed));
});

it('runs a package of rules on all five tools, and a cross-file rule, without TypeScript installed', () => {
  expect(readdirSync(project.path('node_modules'))).not.toContain('typescript');
  const { status, stdout, stderr } = bin(project, 'codingpolicy', ['--root', 'src']);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout.replace(/\d+ms/g, '0ms')).toBe(`Scan for stray logs violated 1 times (elapsed 0ms)
src/cart.js console.log('cart')
Scan for any violated 1 times (elapsed 0ms)
src/cart.ts item: any
How to solve: Write the type.
Scan for inline styles violated 1 times (elapsed 0ms)
src/cart.html <b style="color: red">!</b>
Scan for important violated 1 times (elapsed 0ms)
src/cart.scss color: $red !important
Scan for notes warned 1 times (elapsed 0ms)
src/cart.js TODO tax
Scan for unused templates violated 1 times (elapsed 0ms)
src/old.html no code names it
How to solve: Delete it.

CodingPolicy check failed with 5 Errors and 1 Warnings
`);
});

it.each([
  ['commonjs', "const { codingPolicy, filename } = require('nx-debt/codingpolicy');"],
  ['module', "import { codingPolicy, filename } from 'nx-debt/codingpolicy';"],
])('is a synchronous, silent library as %s', (type, load) => {
  const script = `${load} console.log(JSON.stringify([1, 2].map(() => codingPolicy([filename], { root: 'src' }))))`;
  const { output } = run(process.execPath, [`--input-type=${type}`, '-e', script], project.root);
  expect(JSON.parse(output)).toEqual(Array(2).fill({ passed: false, errors: 5, warnings: 1 }));
});

describe('`policies` in a debt config', () => {
  const temporary = new Folder().path('tmp');

  function debt(...args: string[]) {
    const { status, stdout, stderr } = bin(project, 'nx-debt', [...args, '-f', 'json'], {
      TMPDIR: temporary,
    });
    expect(readdirSync(temporary).filter((name) => name.startsWith('nx-debt'))).toEqual([]);
    return { status, stderr, report: stdout && JSON.parse(stdout) };
  }

  const placed = ({ path, rule, line, column }) =>
    `${[path, line, column].filter(Boolean).join(':')} ${rule}`;

  beforeAll(() => {
    mkdirSync(temporary);
    project.git('init', '-q', '-b', 'main');
    project.commit('first');
    project.git('switch', '-q', '-c', 'feature');
    project.write({
      'src/cart.ts': '\n\nexport const add = (item: any) => item;\n',
      'src/cart.js': '// TODO tax\n',
    });
    project.commit('second');
  });

  it('are scored by check, with lines where the tools know them', () => {
    const { status, report } = debt('check');
    expect({ status, score: report.score }).toEqual({ status: 0, score: 12 });
    const findings = report.files.flatMap(({ path, findings }) =>
      findings.map((it) => placed({ path, ...it })),
    );
    expect(findings.sort()).toEqual([
      'src/cart.html Unused',
      'src/cart.html:2:3 NoInlineStyle',
      'src/cart.js:1:4 Notes',
      'src/cart.scss:2:13 NoImportant',
      'src/cart.ts:3:21 NoAny',
      'src/old.html Unused',
    ]);
  });

  it('show compare a finding that a change caused in an unchanged file', () => {
    const { status, report } = debt('compare', '--base', 'main');
    expect(report.added.map(placed)).toEqual(['src/cart.html Unused']);
    expect(report.fixed.map(placed)).toEqual(['src/cart.js:2:1 NoLog']);
    expect(status).toBe(1);
  });

  it('run on each revision of a walk', () => {
    const { revisions } = debt('walk', '--by', 'commit').report;
    const counts = (id: string) => revisions.map(({ rules }) => rules.find((rule) => rule.id === id).count);
    expect([counts('NoLog'), counts('Unused')]).toEqual([
      [1, 0],
      [1, 2],
    ]);
  });

  it('leave no temporary tree when a file of another revision does not parse', () => {
    const broken = project.write({ 'src/cart.js': '\nlet = = 1' }).commit('broken');
    project.write({ 'src/cart.js': '' });
    const { status, stderr } = debt('compare', '--base', broken);
    expect(stderr).toMatch(/rule "NoLog" failed .*src\/cart.js:2:\d+ does not parse/);
    expect(status).toBe(2);
  });
});
