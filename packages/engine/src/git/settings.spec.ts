import { cli, config, repository } from '@nx-debt/testing';

function history() {
  const folder = repository({ ...config(), 'é a.ts': '// TODO\n' }, '2024-01-01T00:00:00Z');
  folder.git('tag', 'v1');
  folder.write({ 'lib/[b].ts': '// TODO\n// TODO too\n' }).commit('Añadir', '2024-02-01T00:00:00Z');
  return folder.write({ 'new.ts': '// TODO new\n' });
}

const COMMANDS = [
  ['check', '--require-clean'],
  ['check'],
  ['compare', '--base', 'v1'],
  ['walk', '--by', 'commit'],
];

const answers = (folder, env = {}) =>
  COMMANDS.map((args) => {
    const { status, stdout, stderr } = cli(folder.root, [...args, '-f', 'json', '--no-cache'], env);
    return { status, stderr, report: stdout && { ...JSON.parse(stdout), createdAt: 0, stats: 0 } };
  });

const SETTINGS = {
  'color.ui': 'always',
  'color.diff': 'always',
  'color.status': 'always',
  'column.ui': 'always',
  'core.abbrev': '5',
  'core.editor': 'vi',
  'core.pager': 'less',
  'core.quotePath': 'true',
  'core.sshCommand': 'ssh -4',
  'diff.noprefix': 'true',
  'diff.relative': 'true',
  'diff.renames': 'copies',
  'format.pretty': 'oneline',
  'i18n.logOutputEncoding': 'UTF-16',
  'log.decorate': 'full',
  'log.excludeDecoration': 'refs/tags/*',
  'log.showSignature': 'true',
  'status.branch': 'true',
  'status.short': 'true',
  'status.showUntrackedFiles': 'no',
};

let folder;
let expected;
beforeAll(() => void (expected = answers((folder = history()))));

it('has answers to compare', () => {
  const [clean, check, compare, walk] = expected;
  expect([clean.status, check.report.score, compare.report.delta]).toEqual([2, 4, 3]);
  expect(walk.report.revisions.map(({ subject }) => subject)).toEqual(['first', 'Añadir']);
});

it("gives the same under the user's config", () => {
  const pairs = Object.entries(SETTINGS).flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ]);
  const env = { ...Object.fromEntries(pairs), GIT_CONFIG_COUNT: String(pairs.length / 2) };
  expect(answers(folder, env)).toEqual(expected);
});

it("gives the same under the user's variables", () => {
  const env = {
    GIT_LITERAL_PATHSPECS: '1',
    GIT_ICASE_PATHSPECS: '1',
    GIT_TRACE: '1',
    GIT_DIR: 'elsewhere',
    GIT_COMMON_DIR: 'elsewhere',
    GIT_EXTERNAL_DIFF: 'false',
    GIT_SSH_COMMAND: 'ssh -4',
    GIT_ASKPASS: 'true',
    EDITOR: 'vi',
    PAGER: 'less',
    GIT_CONFIG_PARAMETERS: "'i18n.logOutputEncoding=UTF-16'",
  };
  expect(answers(folder, env)).toEqual(expected);
});

it('gives the same with replaced objects and grafts', () => {
  folder.git('replace', folder.git('rev-parse', 'v1:é a.ts'), folder.git('rev-parse', 'HEAD:lib/[b].ts'));
  folder.write({ '.git/info/grafts': `${folder.git('rev-parse', 'HEAD')}\n` });
  expect(answers(folder)).toEqual(expected);
});
