import { TODO, built, cleanEnv, compare, config, repository, rule } from '@nx-debt/testing';
import { Editor } from '../../../../tools/testing/editor';
import { eventually } from '../../../../tools/testing/eventually';

const LEVELS = ['', 'error', 'warning', 'info', 'hint'];
const GREP = 'grep -Hn bad a.ts || true';
const tool = (script = GREP) => [rule('TOOL', { tool: { command: ['sh', '-c', script], format: 'lines' } })];

let editor: Editor;
afterEach(() => editor.child.kill());

async function open(files, ...args: string[]) {
  const folder = repository(files);
  folder.git('switch', '-qc', 'work');
  editor = new Editor(folder.root, [built('nx-debt.js'), 'lsp', ...args], cleanEnv());
  await editor.initialize();
  await editor.open('a.ts');
  return folder;
}

const shows = (lines: string[], failures: unknown[]) =>
  eventually(() =>
    expect([
      editor
        .pushed('a.ts')
        ?.map(({ range, code, severity = 0 }) => `${range.start.line + 1} ${code} ${LEVELS[severity]}`),
      editor.status,
    ]).toEqual([lines, expect.objectContaining({ failures, isBusy: false })]),
  );

it('fails an ignore comment without a reason, and a rule that is switched off, as a strict compare does', async () => {
  const folder = await open({ ...config({ gate: { failOn: 'never' } }), 'a.ts': '' });
  await editor.type('a.ts', '// debt-ignore-next-line TODO -- \nTODO();\n');
  await shows(['2 TODO error'], [expect.stringContaining('gives no reason')]);
  await editor.type('a.ts', '// debt-ignore-next-line TODO -- soon\nTODO();\n');
  await shows([], []);

  await editor.type('a.ts', 'TODO();\n');
  await editor.save('a.ts');
  await shows(['1 TODO warning'], []);
  folder.write(config({ fileRules: [{ ...TODO, text: 'other' }] }));
  await shows(['1 TODO error'], (await compare(folder)).gate.reasons);
  folder.git('restore', 'debt.config.json');
  await shows(['1 TODO warning'], []);
});

it("weighs each project by itself, and lets a tool's fixed finding pay for a typed one", async () => {
  const folder = await open({
    ...config({ gate: { failOn: 'increase' }, toolRules: tool() }),
    'package.json': { name: 'top', workspaces: ['lib'] },
    'lib/package.json': { name: 'lib' },
    'lib/b.ts': 'let old; // TODO\n',
    'a.ts': 'bad(1);\n',
  });
  folder.write({ 'lib/b.ts': 'let old;\n' });
  await editor.type('a.ts', 'bad(1);\nTODO();\n');
  await shows(['2 TODO error', '1 TOOL hint'], [expect.stringMatching(/^top adds more debt/)]);
  await editor.type('a.ts', 'TODO();\n');
  await editor.save('a.ts');
  await shows(['1 TODO warning'], []);
  expect((await compare(folder)).gate.passed).toBe(true);
});

it('hides old findings and leaves tools out when it is told to', async () => {
  await open(
    { ...config({ gate: { failOn: 'never' }, toolRules: tool('exit 9') }), 'a.ts': '// TODO\n' },
    '--hide-old',
    '--no-tools',
  );
  await editor.type('a.ts', '// TODO\nTODO(2);\n');
  await shows(['2 TODO warning'], []);
  expect(editor.status).toMatchObject({ delta: 1, isPartial: true });
});

it('lets a tool finish that writes a file which the rules cover', async () => {
  await open({
    ...config({ gate: { failOn: 'never' }, toolRules: tool(`echo $$ > stamp.ts; sleep 0.5; ${GREP}`) }),
    'a.ts': '',
  });
  await editor.type('a.ts', 'bad(1);\n');
  await editor.save('a.ts');
  await shows(['1 TOOL warning'], []);
  expect(editor.messages).toEqual([]);
});
