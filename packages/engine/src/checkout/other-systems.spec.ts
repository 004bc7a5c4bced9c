import { chmodSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { Folder, built, cli, codedIn, repository, run, toolConfig, withPackages } from '@nx-debt/testing';

/** Runs a script as a tool, in a change that adds a file. `simulation` is loaded into nx-debt's process first. */
function compareWith(script, { simulation = '', env = {}, config = {}, wrapper = [] } = {}) {
  const folder = repository({
    ...toolConfig({ command: ['node', 'tool.js'], format: 'lines' }, {}, config),
    'tool.js': `const fs = require('fs'); ${script}; console.log('tool.js:1: old');`,
    '.gitignore': 'node_modules\n',
    'node_modules/left/index.js': '',
  });
  symlinkSync('node_modules', folder.path('alias'));
  folder.commit();
  folder.write({ 'new.txt': '' }).git('add', 'new.txt');
  const preload = new Folder({ 'it.js': `if (/nx-debt.js$/.test(process.argv[1])) { ${simulation} }` });
  const [program, ...args] = [...wrapper, process.execPath, built('nx-debt.js'), 'compare'];
  return run(program, args, folder.root, { NODE_OPTIONS: `-r ${preload.path('it.js')}`, ...env });
}

const PASSED = { status: 0, stderr: '' };

it('works where git makes new repositories with SHA-256', () => {
  expect(compareWith('', { env: { GIT_DEFAULT_HASH: 'sha256' } })).toMatchObject(PASSED);
});

it('steps past links where rmSync refuses them, as in Node 24.12', () => {
  const folder = repository({
    ...toolConfig({ command: ['node', '-p', '"a/a:1: old"'], format: 'lines' }),
    'a/a': '1',
    'refuse.js': `const fs = require('fs'), { rmSync } = fs;
      fs.rmSync = (path, options) => {
        if (!options?.recursive && fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error('EISDIR');
        rmSync(path, options);
      };`,
  });
  symlinkSync('a', folder.path('alias'));
  for (const text of '23') folder.write({ 'a/a': text }).commit();
  const env = { NODE_OPTIONS: `-r ${folder.path('refuse.js')}` };
  expect(cli(folder.root, ['walk', '--by', 'commit', '-f', 'json'], env).status).toBe(0);
});

it("gives tools the long name of Windows's short TEMP", () => {
  const temp = new Folder();
  mkdirSync(temp.path('runneradmin'));
  symlinkSync('runneradmin', temp.path('RUNNER~1'));
  const simulation = `const fs = require('fs'), plain = fs.realpathSync;
    fs.realpathSync = Object.assign((it) => (it.includes('~') ? it : plain(it)), { native: plain.native });`;
  const script = "if (process.env.PWD.includes('~')) throw new Error('short')";
  expect(compareWith(script, { simulation, env: { TMPDIR: temp.path('RUNNER~1') } })).toMatchObject(PASSED);
});

it('removes a copy in which a tool left a read-only folder', () => {
  const temp = new Folder();
  const script = `if (!fs.existsSync('new.txt')) {
    fs.mkdirSync('made'); fs.writeFileSync('made/a', ''); fs.chmodSync('made', 0o500); }`;
  // Modes hold for root only once it gives up its right to pass over them.
  const isRoot = process.platform === 'linux' && process.getuid() === 0;
  const wrapper = isRoot ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
  expect(compareWith(script, { wrapper, env: { TMPDIR: temp.root } })).toMatchObject(PASSED);
  expect(readdirSync(temp.root)).toEqual([]);
});

it('does not wait for a daemon that keeps the output open', () => {
  const daemon = "setInterval(() => console.error('alive'), 100)";
  const script = `require('child_process').spawn('node', ['-e', ${JSON.stringify(`process.stderr.on('error', process.exit); ${daemon}`)}],
    { detached: true, stdio: 'inherit' }).unref()`;
  expect(compareWith(script, { config: { limits: { toolTimeoutMs: 60_000 } } })).toMatchObject(PASSED);
});

it("ends a program's children through taskkill on Windows", () => {
  const windows = new Folder({ 'System32/taskkill.exe': '#!/bin/sh\necho "$@" > "$0.log"; kill -9 $2\n' });
  chmodSync(windows.path('System32/taskkill.exe'), 0o755);
  // Only from the time limit on, since the rest needs this system's own ways.
  const simulation = `const { setTimeout: real } = globalThis;
    globalThis.setTimeout = (act, ms) => real(() => {
      if (ms === 301) Object.defineProperty(process, 'platform', { value: 'win32' });
      act();
    }, ms);`;
  const { status, stderr } = compareWith('setInterval(() => {}, 100)', {
    simulation,
    env: { SystemRoot: windows.root },
    config: { limits: { toolTimeoutMs: 301 } },
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('did not finish in 301 ms')]);
  expect(windows.read('System32/taskkill.exe.log')).toMatch(/^\/pid \d+ \/t \/f\n$/);
});

it.each([
  ['typescript', 'TS2322'],
  ['eslint', 'no-debugger'],
  [{ command: ['node', '-p', '"src/cafe\\u0301/menu\\u0308.js:1: saw [it]"'], format: 'lines' }, 'it'],
])('finds the files that %j spells with combining accents, as on macOS', (tool, code) => {
  const folder = withPackages({
    ...toolConfig(tool, { include: 'src/**' }),
    'tsconfig.json': {
      compilerOptions: { types: [], lib: ['es5'], checkJs: true, skipLibCheck: true },
      include: ['src'],
    },
    'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 2 } }];",
    'src/caf\u00e9/men\u00fc.js': '/** @type {string} */ export const a = 1; debugger;',
    'decompose.js': `const fs = require('fs'), { native } = fs.realpathSync, { write } = process.stdout;
      if (/typescript-process/.test(process.argv[1])) fs.realpathSync.native = (it) => native(it).normalize('NFD');
      if (/eslint-process/.test(process.argv[1]))
        process.stdout.write = (text, ...rest) =>
          write.call(process.stdout, text.includes('filePath') ? text.normalize('NFD') : text, ...rest);`,
  });
  const { stdout } = cli(folder.root, ['check', '-f', 'json'], {
    NODE_OPTIONS: `-r ${folder.path('decompose.js')}`,
  });
  expect(codedIn(JSON.parse(stdout))).toEqual([`src/caf\u00e9/men\u00fc.js:1 ${code}`]);
});
