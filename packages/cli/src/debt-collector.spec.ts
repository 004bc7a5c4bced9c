import { Folder, built, run } from '@nx-debt/testing';

function collector(config: string, ...args: string[]) {
  const folder = new Folder({
    'debt-collector.config.js': `module.exports = ${config}`,
    'src/a.js': 'foo',
    'other/b.js': 'foo foo',
    'other/vendor/c.js': 'foo',
  });
  return run(process.execPath, [built('debt-collector.js'), 'check', ...args], folder.root);
}

const withRule = (rest: string) =>
  `{ include: 'src/**', exclude: '**/vendor/**', fileRules: [{ id: 'A', title: 'a', debtScore: 1, ${rest} }] }`;

it("--include replaces the config's include, and keeps its exclude", () => {
  const { stdout } = collector(withRule("matchRule: (h) => h.countAll('foo')"), '--include', './other/**');
  expect(stdout).toContain('Total score: 2');
});

it.each([
  ["{ collectFrom: 'src/**' }", /"collectFrom".*Rename it to "include"/],
  [withRule("matchGlob: '*.js'"), /"matchGlob".*Rename it to "include"/],
  [withRule("matchRule: (h) => h.find('foo')"), /"find".*Use "countAll"/],
  [withRule("matchRule: ({ isImportingFrom }) => isImportingFrom('x')"), /Use "findJsImportFrom"/],
  [withRule('matchRule: (h) => h.directoryDepth > 3'), /"directoryDepth".*Use "file"/],
])('gives the new name for the older dialect: %s', (config, message) => {
  expect(collector(config)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
