import {
  Folder,
  TODO,
  built,
  config,
  matchRule,
  moduleConfig,
  repository,
  rule,
  run,
} from '@nx-debt/testing';

/** Sends an event from a file, and returns the answer. */
function stop(cwd: string, event: object | string = {}, ...args: string[]) {
  const file = new Folder({ event }).path('event');
  const line = ['-c', '"$@" < "$0"', file, process.execPath, built('nx-debt.js'), 'hook', ...args];
  const { status, stdout } = run('sh', line, cwd, { COLUMNS: '40' });
  expect(status).toBe(0);
  return stdout ? JSON.parse(stdout) : undefined;
}

it('blocks with what fails, where and how to fix it, and names no way around', () => {
  const fileRules = [TODO, rule('NOTE', { text: 'NOTE', severity: 'info' })];
  const folder = repository({ ...config({ fileRules }), 'old.ts': '// TODO old\n' });
  expect(stop(folder.root)).toBeUndefined();
  folder.write({ 'src/a.ts': '// NOTE\n// TODO new\n// debt-ignore-next-line TODO\nTODO();\n' });
  const { reason, ...rest } = stop(folder.path('src'));
  expect(rest).toEqual({ decision: 'block' });
  expect(reason).toContain(
    `paths from ${folder.root}:\n- src/a.ts:2: Title of TODO (debt score 1) [TODO]\n- src/a.ts:4:`,
  );
  expect(reason).toContain('- TODO: Do it.');
  expect(reason).not.toMatch(/NOTE|old\.ts|Accept|-- reason/);
  expect(stop(folder.root, {}, '--rule', 'NOTE')).toBeUndefined();
});

it('gives whole messages, and only as many as an assistant reads', () => {
  const message = `${'word '.repeat(100)}end`;
  const found = `() => Array.from({ length: 50 }, (_, at) => ({ line: at + 1, message: '${message}' }))`;
  const folder = repository(moduleConfig(matchRule('LONG', found))).write({ 'a.ts': 'a();\n'.repeat(50) });
  const { reason } = stop(folder.root);
  expect([reason.length < 10_000, reason.split(message).length - 1]).toEqual([true, 9]);
  expect(reason).toContain('- and 41 more findings');
});

it('blocks a session three times in a row, and again after its next prompt or a pass', () => {
  const folder = repository(config()).write({ 'a.ts': '// TODO\n' });
  const answer = (stop_hook_active: boolean, session_id = '../one') =>
    Object.keys(stop(folder.root, { session_id, stop_hook_active }) ?? {})[0];
  expect([answer(false), answer(true), answer(false)]).toEqual(['decision', 'decision', 'decision']);
  expect([answer(true), answer(true), answer(true, 'two')]).toEqual([
    'systemMessage',
    'systemMessage',
    'decision',
  ]);
  expect([answer(false), answer(true), answer(true)]).toEqual(['decision', 'decision', 'decision']);
  folder.remove('a.ts');
  expect(answer(true)).toBeUndefined();
  folder.write({ 'a.ts': '// TODO\n' });
  expect([answer(true), folder.git('status', '--short')]).toEqual(['decision', '?? a.ts']);
});

it("judges the workspace of the event's folder, or else its own", () => {
  const clean = repository(config());
  const other = repository({ 'web/debt.config.json': config()['debt.config.json'] }).write({
    'web/a.ts': '// TODO\n',
  });
  expect(stop(clean.root, { cwd: other.path('web') }).decision).toBe('block');
  expect(stop(other.path('web'), { cwd: other.root }).decision).toBe('block');
});

it.each([
  ['a bad flag', config(), {}, ['--nope'], '--nope'],
  ['no event', config(), '', [], 'Stop event'],
  ['another value', config(), 'null', [], 'Stop event'],
  ['no config', {}, {}, [], 'no debt config'],
  ['a config that ends the process', { 'debt.config.cjs': 'process.exit(2);' }, {}, [], 'process'],
  ['no place to count', { ...config(), '.debt/sessions': '' }, {}, [], '.debt/sessions'],
])('tells the user of %s, and does not block', (_, files, event, args, text) => {
  const { root } = repository(files).write({ 'a.ts': '// TODO\n' });
  expect(stop(root, event, ...args)).toEqual({ systemMessage: expect.stringContaining(text) });
});

it('does not block on a Node that is too old', () => {
  const { root } = new Folder({
    'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '18.0.0' });",
  });
  const { status, stdout } = run('node', ['-r', './old.cjs', built('nx-debt.js'), 'hook'], root);
  expect([status, JSON.parse(stdout)]).toEqual([0, { systemMessage: expect.stringContaining('needs Node') }]);
});
