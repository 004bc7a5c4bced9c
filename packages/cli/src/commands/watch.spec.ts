import { mkdirSync } from 'node:fs';
import { type Folder, TODO, built, config, places, repository, rule, start } from '@nx-debt/testing';
import { eventually } from '../../../../tools/testing/eventually';

let running: ReturnType<typeof start>;
afterEach(() => void running.child.kill());

function watch(folder: Folder, ...args: string[]) {
  running = start(process.execPath, [built('nx-debt.js'), 'watch', '-f', 'json', ...args], folder.root);
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    running.child[name].on('data', (text) => (seen[name] += text));
  const last = () => JSON.parse(seen.stdout.slice(seen.stdout.lastIndexOf('\n{') + 1));
  return {
    seen,
    last,
    adds: (expected: string[]) => eventually(() => expect(places(last().added)).toEqual(expected)),
  };
}

it('rescans only what changed, through saves by rename and new folders, and ends on Ctrl-C', async () => {
  const folder = repository({ ...config(), 'a.ts': '', 'b.ts': '', 'z.ts': 'z' }).write({
    'b.ts': '// TODO',
  });
  mkdirSync(folder.path('empty/inner'), { recursive: true });
  const { adds, last } = watch(folder);
  await adds(['b.ts:1 TODO']);
  for (const line of [2, 3]) {
    folder.write({ 'a.tmp': `${'\n'.repeat(line - 1)}// TODO` }).move('a.tmp', 'a.ts');
    await adds([`a.ts:${line} TODO`, 'b.ts:1 TODO']);
  }
  expect(last().stats.scanned).toBeLessThanOrEqual(1);

  folder.remove('a.ts', 'b.ts');
  await adds([]);
  folder.write({ 'empty/inner/c.ts': '// TODO' });
  await adds(['empty/inner/c.ts:1 TODO']);
  folder.remove('empty').write({ 'empty/inner/c.ts': '\n// TODO' });
  await adds(['empty/inner/c.ts:2 TODO']);
  folder.write({ 'empty/inner/c.ts': '' });
  await adds([]);

  process.kill(-(running.child.pid as number), 'SIGINT');
  const { status, stderr } = await running.ended;
  expect([status, stderr.replaceAll('Watching for changes. Press Ctrl-C to stop.\n', '')]).toEqual([0, '']);
});

it('survives a half-written config, and follows a file of it that git ignores', async () => {
  const rules = (text) => ({ 'made/rules.json': [{ ...TODO, text }] });
  const whole = {
    'debt.config.cjs': "module.exports = { include: '*.ts', fileRules: require('./made/rules.json') };",
  };
  const folder = repository({ ...whole, ...rules('TODO'), '.gitignore': 'made' }).write({
    'a.ts': 'TODO\nHACK\nXXX',
  });
  const { adds, seen } = watch(folder);
  await adds(['a.ts:1 TODO']);
  folder.write(rules('HACK'));
  await adds(['a.ts:2 TODO']);
  folder.write({ 'debt.config.cjs': 'module.exports = { inc' });
  await eventually(() => expect(seen.stderr).toContain('debt.config.cjs:1'));
  folder.write({ ...whole, ...rules('XXX') });
  await adds(['a.ts:3 TODO']);
});

it('survives a branch switch that touches thousands of files, also in a linked work tree', async () => {
  const main = repository({ ...config(), '.gitignore': 'linked' });
  main.git('switch', '-qc', 'large');
  main
    .write(
      Object.fromEntries(
        Array.from({ length: 2000 }, (_, index) => [`d${index % 100}/f${index}.ts`, `// TODO ${index}`]),
      ),
    )
    .commit();
  main.git('switch', '-q', 'main');
  main.git('worktree', 'add', '-q', '-b', 'small', 'linked');
  const { last } = watch({ root: main.path('linked') } as Folder);
  const reaches = (delta: number) => eventually(() => expect(last().delta).toBe(delta));
  await reaches(0);
  main.git('-C', 'linked', 'switch', '-q', 'large');
  await reaches(2000);
  main.write({ 'linked/d7/f7.ts': '' });
  await reaches(1999);
  main.git('update-ref', 'refs/heads/main', 'large');
  await reaches(-1);
});

it('follows edits under a tool that writes a file, which stays in its copy', async () => {
  const command = ['sh', '-c', 'echo $$ > stamp.txt; grep -Hn bad a.ts || true'];
  const folder = repository({
    ...config({ toolRules: [rule('TOOL', { tool: { command, format: 'lines' } })] }),
    'a.ts': '',
  }).write({ 'a.ts': 'fine();' });
  const { adds } = watch(folder);
  await adds([]);
  folder.write({ 'a.ts': 'bad();' });
  await adds(['a.ts:1 TOOL']);
  expect(folder.git('status', '--porcelain')).not.toContain('stamp.txt');
});

it('follows a file that is added by force from an ignored folder', async () => {
  const folder = repository({ ...config(), '.gitignore': 'vendor/', 'vendor/a.ts': '// TODO' });
  const { adds } = watch(folder);
  await adds([]);
  folder.git('add', '-f', 'vendor/a.ts');
  await adds(['vendor/a.ts:1 TODO']);
  folder.write({ 'vendor/a.ts': '\n// TODO' });
  await adds(['vendor/a.ts:2 TODO']);
});
