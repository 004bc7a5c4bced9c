import { existsSync } from 'node:fs';
import {
  Folder,
  TODO,
  cleanEnv,
  code,
  config,
  matchRule,
  moduleConfig,
  repository,
  rule,
  run,
} from '@nx-debt/testing';
import { Editor } from '../tools/testing/editor';
import { eventually, isAlive } from '../tools/testing/eventually';
import { linkInstall } from './setup/install';

const LEVELS = ['', 'error', 'warning', 'info', 'hint'];
const brief = (diagnostics) =>
  diagnostics?.map(
    ({ range, severity, code }) => `${range.start.line + 1} ${code ?? 'problem'} ${LEVELS[severity]}`,
  );
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

let installed: Folder;
let editor: Editor;
beforeAll(() => void (installed = linkInstall(new Folder({ 'package.json': {} }))));
afterEach(() => {
  editor.child.kill();
  // Such as that the machine has no file watches left, which would otherwise look like a missed change.
  expect(editor.messages).toEqual([]);
});

const program = () => installed.path('node_modules/nx-debt/dist/nx-debt.js');
async function start(folder: Folder, capabilities = {}, args: string[] = []) {
  editor = new Editor(folder.root, [program(), 'lsp', '--stdio', ...args], cleanEnv());
  return editor.initialize(capabilities);
}
const shows = (path, expected) => eventually(() => expect(brief(editor.pushed(path))).toEqual(expected));
function branch(files) {
  const folder = repository(files);
  folder.git('switch', '-qc', 'work');
  return folder;
}

it('tells new findings from old ones as they are typed, with exact ranges after emoji and with CRLF', async () => {
  const ANY = rule('ANY', { regex: '\\bany\\b', severity: 'error', debtScore: 5 });
  await start(branch({ ...config({ fileRules: [TODO, ANY] }), 'a.ts': 'one();\r\n// TODO old\r\n' }));
  await editor.open('a.ts');
  await shows('a.ts', ['2 TODO hint']);
  await editor.type('a.ts', "\r\nlet a: any = '😀é'; // TODO new", range(0, 6, 6));
  expect(await editor.diagnostics('a.ts')).toEqual([
    {
      range: range(1, 7, 10),
      severity: 1,
      code: 'ANY',
      source: 'nx-debt',
      message:
        'Title of ANY (debt score 5)\nThe gate fails: workspace adds 1 finding of ANY, whose severity is error.',
    },
    {
      range: range(1, 23, 27),
      severity: 1,
      code: 'TODO',
      source: 'nx-debt',
      message:
        'Title of TODO (debt score 1)\nThe gate fails: workspace adds more debt than it pays off: score 6 added, 0 fixed.',
    },
    {
      range: range(2, 3, 7),
      severity: 4,
      code: 'TODO',
      source: 'nx-debt',
      message: 'Title of TODO (debt score 1)',
    },
  ]);
  await eventually(() => expect(editor.status).toMatchObject({ base: 'main', delta: 6 }));
  await editor.close('a.ts');
  await shows('a.ts', []);
  await eventually(() => expect(editor.status).toMatchObject({ delta: 0 }));
  expect([await editor.quit(), editor.stderr]).toEqual([0, '']);
});

it('knows code that moves between unsaved files, and agrees with compare once they are saved', async () => {
  const moved = `${code('moved', 4)}// TODO goes along\n${code('along', 4)}`;
  const folder = branch({ ...config(), 'a.ts': code('a') + moved });
  await start(folder);
  await editor.open('new.ts', `${moved}// TODO fresh\n`);
  await shows('new.ts', ['5 TODO error', '10 TODO error']);
  await editor.open('a.ts');
  await editor.type('a.ts', code('a'));
  await shows('new.ts', ['5 TODO hint', '10 TODO error']);
  await Promise.all([editor.save('a.ts'), editor.save('new.ts')]);
  const { added } = JSON.parse(
    run(process.execPath, [program(), 'compare', '-f', 'json'], folder.root).stdout,
  );
  expect(added).toMatchObject([{ path: 'new.ts', line: 10 }]);
});

it('does not take a renamed file for a copy while its old name is still open', async () => {
  const folder = branch({ ...config(), 'a.ts': `// TODO\n${code('a')}` });
  await start(folder);
  await editor.open('a.ts');
  await shows('a.ts', ['1 TODO hint']);
  folder.git('mv', 'a.ts', 'b.ts');
  await editor.open('b.ts');
  await shows('a.ts', []);
  await shows('b.ts', ['1 TODO hint']);
});

it('explains a finding on hover, and ignores it with a quick fix', async () => {
  await start(branch(config({ fileRules: [{ ...TODO, description: 'It is *never* done.' }] })));
  await editor.open('a.ts', 'if (a) {\r\n  b(); // TODO\r\n}\r\n');
  expect(await editor.ask('hover', 'a.ts', { position: { line: 1, character: 11 } })).toEqual({
    range: range(1, 10, 14),
    contents: {
      kind: 'markdown',
      value:
        '**Title of TODO (debt score 1)** `TODO`\n\nThis branch adds it.\n\nIt is *never* done.\n\nHow to fix it: Do it.',
    },
  });
  expect(await editor.ask('hover', 'a.ts', { position: { line: 0, character: 1 } })).toBeNull();
  const [fix] = await editor.ask<{ edit }[]>('codeAction', 'a.ts', {
    range: range(1, 0, 0),
    context: { diagnostics: [] },
  });
  const [edit] = fix.edit.changes[editor.uri('a.ts')];
  expect(edit).toEqual({ range: range(1, 0, 0), newText: '  // debt-ignore-next-line TODO -- \r\n' });
  await editor.type('a.ts', edit.newText, edit.range);
  await shows('a.ts', ['3 TODO error']);
  await editor.type('a.ts', 'later', range(1, 35, 35));
  await shows('a.ts', []);
});

it("offers a rule's fix for one finding, and for all in the file", async () => {
  const fileRules = [
    { id: 'NIL', title: 'Drop isNil', debtScore: 1, pattern: 'isNil($A)', fix: '$A == null' },
  ];
  await start(branch({ 'debt.config.json': { fileRules }, 'a.ts': 'isNil(a);\r\nb();\r\n!isNil(c);\r\n' }));
  await editor.open('a.ts');
  const actions = await editor.ask<{ title; edit }[]>('codeAction', 'a.ts', {
    range: range(2, 0, 0),
    context: { diagnostics: [] },
  });
  expect(
    actions.map(({ title, edit }) => [
      title,
      edit.changes[editor.uri('a.ts')].map((it) => it.newText).join(''),
    ]),
  ).toEqual([
    ['Fix NIL: Drop isNil', '!(c == null);\r\n'],
    ['Fix every NIL in this file', 'a == null;\r\n!(c == null);\r\n'],
    ['Ignore NIL on this line', expect.stringContaining('debt-ignore-next-line')],
  ]);
});

it('follows commits, branch switches and config edits, and puts a broken config on that config', async () => {
  const folder = branch({ ...config(), 'lib/a.ts': '' });
  folder.write({ 'lib/a.ts': '// TODO any\n' }).commit();
  await start(folder);
  await editor.open('lib/a.ts');
  await shows('lib/a.ts', ['1 TODO error']);
  folder.git('branch', '-f', 'main', 'work');
  await shows('lib/a.ts', ['1 TODO hint']);
  folder.git('switch', '-q', '--detach', 'main~');
  await shows('lib/a.ts', ['1 TODO error']);

  folder.write({ 'lib/debt.config.json': '{\n  "fileRules": [' });
  await shows('lib/debt.config.json', ['2 problem error']);
  await shows('lib/a.ts', []);
  expect(editor.pushed('debt.config.json')).toBeUndefined();
  folder.write({ 'lib/debt.config.json': { fileRules: [rule('ANY', { text: 'any' })] } });
  await shows('lib/debt.config.json', []);
  await shows('lib/a.ts', ['1 TODO error', '1 ANY error']);
});

it('gives hints without git, and without a base until there is one', async () => {
  const folder = new Folder({ ...config(), 'a.ts': '' });
  await start(folder, {}, ['--revision', 'trunk', '--hide-old']);
  await editor.open('a.ts', '// TODO\n');
  await shows('a.ts', ['1 TODO hint']);
  await eventually(() => expect(editor.status?.problem).toContain('not in a git repository'));
  folder.git('init', '-q', '-b', 'other');
  folder.commit();
  await eventually(() => expect(editor.status?.problem).toContain('no revision "trunk"'));
  await shows('a.ts', ['1 TODO hint']);
  folder.git('branch', 'trunk');
  await shows('a.ts', ['1 TODO error']);
  expect(editor.messages.splice(0)).toEqual([expect.stringContaining('New debt cannot be told from old.')]);
});

it('stops and names a runaway rule, and goes on with the other files', async () => {
  const loop = matchRule(
    'LOOP',
    "(it) => { while (it.content.includes('spin')); return it.countAll('TODO'); }",
  );
  await start(branch(moduleConfig(loop, 'limits: { ruleTimeoutMs: 1500 },')));
  await editor.open('a.ts', 'spin');
  await editor.open('b.ts', '// TODO');
  await shows('a.ts', ['1 problem error']);
  expect(editor.pushed('a.ts')?.[0].message).toMatch(/^Rule LOOP failed on a\.ts: it did not finish/);
  await shows('b.ts', ['1 LOOP error']);
  await editor.type('a.ts', '\n// TODO');
  await shows('a.ts', ['2 LOOP error']);
});

it('answers an editor that pulls, and tells it when to pull again', async () => {
  const folder = branch(config({ gate: { failOn: 'never' } }));
  const { capabilities } = await start(folder, {
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  });
  expect(capabilities.diagnosticProvider).toBeDefined();
  const pull = async () => brief((await editor.ask<{ items }>('diagnostic', 'a.ts')).items);
  await editor.open('a.ts', '');
  await editor.type('a.ts', '// TODO');
  expect(await pull()).toEqual(['1 TODO warning']);
  folder.write(config({ fileRules: [{ ...TODO, severity: 'error' }] }));
  await eventually(() => expect(editor.refreshes).toBe(1));
  expect([await pull(), editor.pushed('a.ts')]).toEqual([['1 TODO error'], undefined]);
});

it('finds a workspace below its folder, keeps stdout clean, and runs no config from outside', async () => {
  const noisy = `console.log('a'); process.stdout.write('b'); export default ${JSON.stringify(config()['debt.config.json'])};`;
  const trap = "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = {};";
  const folder = branch({ 'web/debt.config.mjs': noisy, '.gitignore': 'built\n' });
  const outside = new Folder({ 'debt.config.cjs': trap });
  await start(folder);
  await editor.open(`../${outside.root.split('/').at(-1)}/a.ts`, '// TODO');
  await editor.open('web/built/a.ts', '// TODO');
  await editor.open('web/a.ts', '// TODO');
  await shows('web/a.ts', ['1 TODO error']);
  await shows('web/built/a.ts', []);
  expect(existsSync(outside.path('ran'))).toBe(false);
});

describe('tool rules', () => {
  // It reports each `bad`. While a.ts says `hang`, it notes its process id and waits.
  const tool = `const fs = require('fs'), text = fs.readFileSync('a.ts', 'utf8');
    if (text.includes('hang')) { fs.writeFileSync(process.argv[2], String(process.pid)); setInterval(() => {}, 1000); }
    else text.split('\\n').forEach((line, index) => line.includes('bad') && console.log('a.ts:' + (index + 1) + ': ' + line));`;
  async function startWithTool() {
    const notes = new Folder({ 'tool.cjs': tool });
    const command = [process.execPath, notes.path('tool.cjs'), notes.path('pid')];
    await start(
      branch({
        ...config({ toolRules: [rule('TOOL', { tool: { command, format: 'lines' } })] }),
        'a.ts': 'bad(1);\n',
      }),
    );
    await editor.open('a.ts');
    await shows('a.ts', ['1 TOOL hint']);
    return async () => {
      await editor.type('a.ts', 'bad(1);\nhang();\n');
      await editor.save('a.ts');
      // The tool may start again, and then empties the file before it writes.
      let pid = NaN;
      await eventually(() => expect(isAlive((pid = Number(notes.read('pid') || NaN)))).toBe(true));
      return pid;
    };
  }

  it('run on save, and their findings follow the lines until the next', async () => {
    await startWithTool();
    await editor.type('a.ts', 'other(bad, again);\nbad(1);\n');
    expect(brief(await editor.diagnostics('a.ts'))).toEqual(['2 TOOL hint']);
    await editor.save('a.ts');
    await shows('a.ts', ['1 TOOL error', '2 TOOL hint']);
    expect(editor.pushed('a.ts')?.[0].message).toBe(
      'Title of TOOL: other(bad, again); (debt score 1)\nThe gate fails: workspace adds more debt than it pays off: score 1 added, 0 fixed.',
    );
    await eventually(() => expect(editor.status).toMatchObject({ delta: 1, isBusy: false }));
  });

  it('do not hold up typing, and are cancelled by the next save', async () => {
    const pid = await (await startWithTool())();
    await editor.type('a.ts', 'bad(1);\n// TODO\n');
    await shows('a.ts', ['2 TODO error', '1 TOOL hint']);
    await editor.save('a.ts');
    await eventually(() => expect([isAlive(pid), editor.status?.isBusy]).toEqual([false, false]));
  });

  it('end with the server when the editor dies', async () => {
    const pid = await (await startWithTool())();
    editor.child.stdin.end();
    expect(await editor.ended).toBe(1);
    await eventually(() => expect(isAlive(pid)).toBe(false));
  });
});
