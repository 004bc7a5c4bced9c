import { Folder, TODO, check, compare, config, repository, walk } from '@nx-debt/testing';

const typo = '// debt-ignore-next-line TOOD\nf();\n';
const warning = 'a.ts:1: the ignore comment names "TOOD", which is no rule. Did you mean "TODO"?';

it('warns of an ignore comment that names no rule, also from the cache', async () => {
  const folder = new Folder({ ...config(), 'a.ts': typo });
  expect(await check(folder)).toMatchObject({ warnings: [warning], stats: { scanned: 1 } });
  expect(await check(folder)).toMatchObject({ warnings: [warning], stats: { scanned: 0 } });
});

it('warns in a file that no file rule looks at', async () => {
  const folder = new Folder({
    ...config({ fileRules: [{ ...TODO, include: 'b.ts' }] }),
    'a.ts': typo,
    'b.ts': '',
  });
  expect((await check(folder)).warnings).toEqual([warning]);
});

it('knows a rule that --rule leaves out', async () => {
  const folder = new Folder({ ...config({ fileRules: [TODO, { ...TODO, id: 'TOOD' }] }), 'a.ts': typo });
  expect((await check(folder, { rule: 'TODO' })).warnings).toEqual([]);
});

it('does not warn of a comment that has been mended since', async () => {
  const folder = repository({ ...config(), 'a.ts': typo });
  folder.write({ 'a.ts': typo.replace('TOOD', 'TODO') }).commit();
  expect((await walk(folder, { by: 'commit' })).warnings).toEqual([]);
  expect((await compare(folder, { revision: 'HEAD~1' })).warnings).toEqual([]);
  folder.write({ 'a.ts': typo });
  expect((await compare(folder, { revision: 'HEAD' })).warnings).toEqual([warning]);
});
