import { Folder, TODO, cli, config, repository, rule } from '@nx-debt/testing';

describe('init', () => {
  it('chooses presets from the files, prints the first score, and overwrites nothing', () => {
    const folder = repository({ 'app.tsx': "import 'react';\nlet a: any;\n", 'dist/app.js': '// TODO\n' });
    const { status, stdout } = cli(folder.root, ['init']);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/presets recommended, typescript, react\.\n\nDebt score 2\n/),
    ]);
    expect(folder.read('debt.config.mjs')).toContain("'nx-debt:react'");

    folder.write({ 'debt.config.mjs': '// Edited.' });
    expect(cli(folder.root, ['init']).stdout).toBe(
      'debt.config.mjs already exists, and was left as it is.\n',
    );
    expect(folder.read('debt.config.mjs')).toBe('// Edited.');
  });

  it('notices a codingpolicy.yaml', () => {
    const policy =
      'import: [codingpolicyjs]\nrules:\n  NoEval: { rule: RegExpRule, ruleText: eval, options: { regExp: /eval/ } }\n';
    const { stdout } = cli(new Folder({ 'codingpolicy.yaml': policy, 'a.js': 'eval(a);\n' }).root, ['init']);
    expect(stdout).toMatch(/and the rules of codingpolicy\.yaml.*NoEval\s+a\.js:1/s);
  });
});

describe('config', () => {
  const { root } = new Folder({
    ...config({ extends: './shared.yaml' }),
    'shared.yaml': 'fileRules: [{ id: HACK, title: Hack, debtScore: 2, text: HACK }]',
    'lib/debt.config.json': {
      fileRules: [
        { id: 'TODO', debtScore: 7 },
        { id: 'HACK', enabled: false },
      ],
    },
    'lib/a.md': '',
    'lib/a.ts': '',
  });

  it('prints the rules of a file, and where each came from', () => {
    expect(cli(root, ['config', 'lib/a.md']).stdout).toMatch(/^lib\/a\.md is not scanned/);
    const { stdout } = cli(root, ['config', 'lib/a.ts']);
    expect(stdout).toMatch(
      /TODO {2}Title of TODO\n +from +debt\.config\.json, changed by lib\/debt\.config\.json\n +score +7,/,
    );
  });

  it('gives them as JSON', () => {
    expect(JSON.parse(cli(root, ['config', '-f', 'json']).stdout)).toMatchObject({
      rules: [
        { id: 'HACK', origins: ['shared.yaml'] },
        { id: 'TODO', debtScore: 1, origins: ['debt.config.json'] },
      ],
      deeper: ['lib/debt.config.json'],
    });
  });
});

describe('test', () => {
  const testWith = (examples) =>
    cli(
      new Folder(config({ fileRules: [TODO, rule('LOG', { pattern: 'console.log($$$)', examples })] })).root,
      ['test'],
    );

  it('passes examples that hold, and names the rules without any', () => {
    expect(testWith({ match: ['console.log(1)'], noMatch: ['// console.log(1)'] })).toMatchObject({
      status: 0,
      stdout: '✓ LOG  2 examples\n- Without examples: TODO\n\n2 examples of 1 rule: all passed.\n',
    });
  });

  it('shows the code of each that fails', () => {
    const { status, stdout } = testWith({
      match: [{ code: 'console.log(1)', count: 2 }],
      noMatch: ['a();\nconsole.log(1)'],
    });
    expect(status).toBe(1);
    expect(stdout).toMatch(/examples\.match\[0\].*expected 2 findings, found 1/);
    expect(stdout).toMatch(
      /examples\.noMatch\[0\].*expected no finding, found 1\n +1 \| a\(\);\n +> +2 \| console\.log\(1\)/,
    );
  });
});
