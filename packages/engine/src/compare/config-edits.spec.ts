import { TODO, check, compare, config, repository, rule, toolConfig } from '@nx-debt/testing';

describe('the old findings that a change of the config brings', () => {
  const OLD = rule('OLD', { text: 'old()', debtScore: 5 });
  const files = {
    'a/x.ts': 'old(); // TODO one\n// debt-ignore-next-line OLD -- kept\nold();\n',
    'b/y.ts': 'old();\n// TODO two\n',
  };
  const brought = async (before, after, edits = {}, options = {}) => {
    const folder = repository({ ...config({ fileRules: before }), ...files });
    folder.write({ ...config({ fileRules: after }), ...edits });
    return (await compare(folder, { revision: 'HEAD', ...options })).switchedOn;
  };

  it('are those of a new rule in all files, but for the added and the ignored', async () => {
    expect(await brought([TODO], [TODO, OLD], { 'c/new.ts': 'first(old());\n' })).toEqual([
      { rule: 'OLD', count: 2, score: 10 },
    ]);
  });

  it('are those in the files that a rule now covers', async () => {
    expect(await brought([{ ...OLD, include: 'a/**' }], [OLD])).toEqual([
      { rule: 'OLD', count: 1, score: 5 },
    ]);
  });

  it('follow the filters', async () => {
    expect(await brought([TODO], [TODO, OLD], {}, { paths: ['b'] })).toEqual([
      { rule: 'OLD', count: 1, score: 5 },
    ]);
  });

  it('are, for a rule that got another id, those whose ignore comment names the old one', async () => {
    expect(await brought([OLD], [{ ...OLD, id: 'RENAMED' }])).toEqual([
      { rule: 'RENAMED', count: 1, score: 5 },
    ]);
  });
});

describe('with a linter', () => {
  const linter = `require('node:fs').readFileSync('a.ts', 'utf8').split('\\n').forEach((line, index) => {
    if (line.includes('debugger')) console.log('a.ts:' + (index + 1) + ':1: Stop [no-debugger]');
  });`;
  const tool = toolConfig({ command: ['node', 'lint.js'], format: 'lines' });
  const files = { 'lint.js': linter, 'a.ts': 'debugger;\n' };

  it("tells the tool's settings from the debt config, and counts what a new tool brings", async () => {
    const folder = repository({ ...config({ fileRules: [TODO] }), ...files });
    const result = await compare(folder.write({ ...tool, 'lint.js': `${linter}\n` }));
    expect(result).toMatchObject({
      configChanged: [...Object.keys(tool), 'lint.js'],
      toolSettingsChanged: ['lint.js'],
      switchedOn: [{ count: 1 }],
    });
  });

  it('warns once of what it and a preset both score', async () => {
    const toolRules = [rule('LINT', { tool: { command: ['node', 'lint.js'], format: 'lines' } })];
    const folder = repository({ ...config({ extends: ['nx-debt:recommended'], toolRules }), ...files });
    folder.write({ 'a.ts': 'debugger;\nif (stop) debugger;\n' });
    expect([(await check(folder)).warnings, (await compare(folder)).warnings]).toEqual([
      [expect.stringContaining("twice: 2 findings by DEBUGGER and LINT's no-debugger.")],
      [expect.stringContaining('twice: 1 finding by')],
    ]);
  });
});
