import { Folder, TODO, cli, compare, config, places, repository, rule, walk } from '@nx-debt/testing';

/** A repository in which `a.ts` has some attributes. The filter `coded` is a script of its own. */
function filtered(attributes, files = {}) {
  const folder = repository({ ...config(), 'coded.sh': 'tr A-Za-z N-ZA-Mn-za-m' });
  for (const way of ['clean', 'smudge']) folder.git('config', `filter.coded.${way}`, 'sh coded.sh');
  folder.write({ '.gitattributes': attributes, 'a.ts': '// TODO old\n', ...files }).commit();
  return folder;
}
const changes = ({ added, fixed }) => [places(added), places(fixed)];
const scores = async (folder) => (await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score);
const EDITED = '// TODO old\nrun(); // TODO new\n';
const ONE_ADDED = [['a.ts:2 TODO'], []];

describe('a file that git stores through a filter', () => {
  it.each([
    ['a pattern', '*.ts filter=coded', {}],
    ['a macro', '[attr]secret filter=coded\na.* secret', {}],
    ["the clone's own attributes", '', { '.git/info/attributes': '/a.ts filter=coded' }],
  ])('keeps its old findings, under %s', async (_, attributes, files) => {
    const folder = filtered(attributes, files).write({ 'a.ts': EDITED });
    expect(changes(await compare(folder))).toEqual(ONE_ADDED);
  });

  it('is read so from the index, another head and each revision of a walk', async () => {
    const folder = filtered('a.ts filter=coded').write({ 'a.ts': EDITED });
    folder.git('add', '-A');
    expect(changes(await compare(folder, { staged: true }))).toEqual(ONE_ADDED);
    folder.commit();
    expect(changes(await compare(folder, { revision: 'HEAD~1', head: 'HEAD' }))).toEqual(ONE_ADDED);
    expect(await scores(folder)).toEqual([0, 1, 2]);
  });

  it('follows the attributes of its own revision', async () => {
    const folder = filtered('a.ts filter=coded');
    folder.git('config', 'filter.coded.smudge', `sh ${JSON.stringify(folder.path('coded.sh'))}`);
    folder.remove('.gitattributes').write({ 'a.ts': EDITED });
    expect(changes(await compare(folder))).toEqual(ONE_ADDED);
    folder.commit();
    folder.write({ '.gitattributes': 'a.ts filter=coded', 'a.ts': 'TODO' }).commit();
    expect(await scores(folder)).toEqual([0, 1, 2, 1]);
  });

  it('is read so in a workspace below the attributes, and outside a sparse checkout', async () => {
    const folder = filtered('app/lib/*.ts filter=coded', {
      'app/debt.config.json': config()['debt.config.json'],
      'app/lib/a.ts': '// TODO old\n',
    });
    folder.write({ 'app/lib/a.ts': EDITED }).commit();
    folder.git('update-index', '--skip-worktree', 'app/lib/a.ts');
    folder.remove('app/lib');
    const result = await compare(
      { root: folder.path('app') },
      { revision: 'HEAD~1', config: 'debt.config.json' },
    );
    expect(changes(result)).toEqual([['lib/a.ts:2 TODO'], []]);
  });

  it('is not cached as it was while its filter was missing', async () => {
    const folder = filtered('a.ts filter=coded');
    folder.git('config', '--rename-section', 'filter.coded', 'filter.locked');
    expect(await scores(folder)).toEqual([0, 0]);
    folder.git('config', '--rename-section', 'filter.locked', 'filter.coded');
    expect(await scores(folder)).toEqual([0, 1]);
  });

  it('is refused if its filter fails', async () => {
    const folder = filtered('a.ts filter=coded').write({ 'a.ts': EDITED });
    folder.git('config', 'filter.coded.smudge', 'echo no key >&2; false');
    await expect(compare(folder)).rejects.toThrow(/cannot check out a version of a\.ts[^]*no key/);
  });
});

it('expands ident, and encodes as the work tree does', async () => {
  const folder = filtered('a.ts ident\nb.ts working-tree-encoding=ISO-8859-1', {
    ...config({ fileRules: [rule('ID', { text: '$Id: ' }), rule('ACCENT', { text: 'é' })] }),
    'a.ts': '$Id$',
    'b.ts': Buffer.from('café', 'latin1'),
  });
  expect(changes(await compare(folder.remove('a.ts', 'b.ts')))).toEqual([[], ['a.ts:1 ID']]);
});

describe('Git LFS', () => {
  /** A filter that keeps contents in a folder, as LFS does on a server, and notes each path that it fetches. */
  function withLfs(files) {
    const server = new Folder({
      log: '',
      'clean.sh': `id=$(git hash-object -w --stdin)
        printf 'version https://git-lfs.github.com/spec/v1\\noid sha256:%s\\nsize %s\\n' $id $(git cat-file -s $id)`,
      'smudge.sh': `echo $1 >> "$(dirname "$0")/log"; git cat-file blob $(sed -n 's/oid sha256://p')`,
    });
    const fileRules = [{ ...TODO, exclude: '*.csv' }, rule('URL', { text: 'https:', include: '*.png' })];
    const folder = repository(config({ include: '**', fileRules, limits: { maxFileBytes: 200 } }));
    folder.git('config', 'filter.lfs.clean', `sh ${JSON.stringify(server.path('clean.sh'))}`);
    folder.git('config', 'filter.lfs.smudge', `sh ${JSON.stringify(server.path('smudge.sh'))} %f`);
    folder.write({ '.gitattributes': '[a-z].* filter=lfs', ...files }).commit();
    return { folder, fetched: () => [...new Set(server.read('log').match(/.+/g))] };
  }

  it('downloads only what a rule reads', async () => {
    const files = { 'a.ts': '// TODO old\n', 'b.png': '\0', 'c.csv': 'TODO', 'd.ts': 'x'.repeat(201) };
    const { folder, fetched } = withLfs(files);
    folder.write({ 'a.ts': EDITED, 'b.png': '\0\0', 'c.csv': '', 'd.ts': 'y'.repeat(201) });
    expect([changes(await compare(folder)), fetched()]).toEqual([ONE_ADDED, ['a.ts']]);
    expect([await scores(folder), fetched()]).toEqual([[0, 1], ['a.ts']]);
  });

  it('gives no credit where the work tree holds pointers', async () => {
    const { folder, fetched } = withLfs({ 'a.ts': '// TODO old\n' });
    folder.write({ 'a.ts': EDITED }).commit();
    folder.write({ 'a.ts': `${folder.git('cat-file', 'blob', 'HEAD:a.ts')}\n` });
    const { delta } = await compare(folder, { revision: 'HEAD~1' });
    expect([delta, fetched()]).toEqual([0, []]);
  });
});

it('starts no process for attributes that cannot convert a changed file', () => {
  const spy = new Folder({
    'spy.cjs': `const processes = require('node:child_process'), { spawn } = processes;
      processes.spawn = (...given) => (console.error(String(given[1])), spawn(...given));`,
  });
  const folder = filtered('* text=auto\n*.png filter=lfs').write({ 'a.ts': EDITED });
  const { stderr } = cli(folder.root, ['compare'], {
    NODE_OPTIONS: `--require ${JSON.stringify(spy.path('spy.cjs'))}`,
  });
  expect(stderr.match(/cat-file|check-attr/g)).toEqual(['cat-file']);
});
