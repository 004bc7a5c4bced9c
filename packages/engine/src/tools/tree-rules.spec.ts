import { check, compare, findingsOf, matchRule, places, repository, walk } from '@nx-debt/testing';

const workspace = (lookUp) =>
  repository({
    'debt.config.mjs': `import { existsSync } from 'node:fs';
      export default { include: 'src/*.ts', gate: { failOn: 'new' }, fileRules: [
        ${matchRule('UNTESTED', `({ file }) => !existsSync(${lookUp}.replace('src', 'test'))`, 'cache: false,')}] };`,
    'src/a.ts': 'a',
    'src/b.ts': 'b',
    'test/a.ts': '',
  });

describe.each([
  ['the working directory', 'file'],
  ["the config's folder", '`${import.meta.dirname}/${file}`'],
])('a rule with cache: false that reads from %s', (_, lookUp) => {
  it('sees a change in another file', async () => {
    const folder = workspace(lookUp);
    expect(findingsOf(await check(folder))).toEqual(['src/b.ts UNTESTED']);
    expect(findingsOf(await check(folder.write({ 'test/b.ts': '' })))).toEqual([]);
  });

  it('sees the files of the revision at hand', async () => {
    const folder = workspace(lookUp).remove('test/a.ts');
    const { added, gate } = await compare(folder);
    expect([places(added), gate.passed]).toEqual([['src/a.ts UNTESTED'], false]);

    folder.commit();
    folder.write({ 'test/a.ts': '', 'test/b.ts': '' }).commit();
    expect((await walk(folder, { by: 'commit' })).revisions.map(({ score }) => score)).toEqual([1, 2, 0]);
  });
});
