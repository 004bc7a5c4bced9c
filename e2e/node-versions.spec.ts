import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, checkout, repository, run, quickOrAll } from '@nx-debt/testing';
import { linkInstall } from './setup/install';
import { installNode } from './setup/install-node';

const { engines } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const oldest = [...engines.node.match(/\d+/g), 0, 0].slice(0, 3).join('.');
const VERSIONS = quickOrAll([oldest], [oldest, '22', '24', 'latest']);

const CONFIG = `import { readdirSync } from 'node:fs';
import { type Config, defineConfig } from 'nx-debt';
import { word } from './word.mjs';
namespace Cost { export const log = 10; }
const config: Config = { include: 'src/**', extends: ['nx-debt:typescript', './more.yaml'], fileRules: [
  { id: 'TODO', title: readdirSync(__dirname + '/src')[0], debtScore: 1, matchRule: async ({ countAll }) => countAll(word) },
  { id: 'LOG', title: 'Log', debtScore: Cost.log, pattern: 'console.log($$$)' },
] };
export default defineConfig(config);`;

let folder;
beforeAll(() => {
  folder = repository({
    'package.json': { name: 'app', private: true, nx: {} },
    '.gitignore': 'node_modules\n',
    CODEOWNERS: '* @team\n',
    'debt.config.ts': CONFIG,
    'word.mjs': "export const word = 'TODO';",
    'more.yaml': 'fileRules: [{ id: TREE, title: Tree, debtScore: 100, cache: false, text: console }]',
    'src/a.ts': '// TODO\nconsole.log(1);\n',
  });
  linkInstall(folder).commit();
  folder.write({ 'src/b.ts': '// TODO\n' });
}, 600_000);

describe.each(VERSIONS)('on Node %s', (version) => {
  let program;
  beforeAll(() => void (program = installNode(version, new Folder().root)), 600_000);
  const node = (...args) => run(program, args, folder.root);
  const cli = (...args) => node('node_modules/nx-debt/dist/nx-debt.js', ...args);

  it('is that Node', () => {
    expect(node('--version').stdout).toMatch(version === 'latest' ? /^v/ : `v${version}`);
  });

  it('runs the commands, from no cache and from its own', () => {
    folder.remove('.debt');
    expect(cli('check')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/^Debt score 112/),
    });
    expect(JSON.parse(cli('check', '-f', 'json').stdout)).toMatchObject({
      score: 112,
      stats: { scanned: 0 },
    });
    expect(cli('compare', '--base', 'HEAD', '--fail-on', 'increase')).toMatchObject({
      status: 1,
      stderr: '',
    });
    expect(cli('walk', '--by', 'commit', '-f', 'html', '--output', '.debt/walk.html').status).toBe(0);
  });

  it('is a library', () => {
    const script = `import { check, compare } from 'nx-debt';
      console.log(JSON.stringify([(await check()).score, (await compare({ base: 'HEAD' })).delta]));`;
    expect(node('--input-type=module', '-e', script)).toMatchObject({ status: 0, output: '[112,1]\n' });
  });

  it('loads the plugin, which infers the targets', () => {
    const script = `const [, create] = require('nx-debt/plugin').createNodesV2;
      create(['package.json'], {}, { workspaceRoot: process.cwd(), nxJsonConfiguration: {} })
        .then((nodes) => console.log(JSON.stringify(nodes)));`;
    const { stdout, stderr } = node('-e', script);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/debt-scan.*word\.mjs/), '']);
  });

  it('loads the parts that are loaded on first use', () => {
    const script = `for (const name of require('fs').readdirSync('node_modules/nx-debt/dist'))
      if (/\\.lazy\\.js$|^executor-|^(codingpolicy|grunt|policy-rules)\\.js$/.test(name)) require('./node_modules/nx-debt/dist/' + name);`;
    expect(node('-e', script)).toMatchObject({ status: 0, output: '' });
  });
});
