import { judgeIdleRules } from './idle-rules';
import { createRuleset } from './ruleset';

const rule = (include, fields = {}) => ({ id: 'R', title: 'R', debtScore: 1, text: 'x', include, ...fields });

const layer = (folder, config, extended = {}, name = 'debt.config.ts') => {
  const file = folder ? `${folder}/${name}` : name;
  return {
    folder,
    file,
    parts: Object.entries({ ...extended, [file]: config }).map(([file, config]) => ({ file, config })),
  };
};

function judge(layers, paths = ['package.json', 'src/a.ts', 'api/a.py', 'jest.config.js'], selection = {}) {
  const ruleset = createRuleset(layers, selection);
  return judgeIdleRules(ruleset, ruleset.scopes, paths);
}

describe('a rule that can never see a file is an error', () => {
  test.each([
    [['**/*.{js,ts}', '**/package.json'], '**/*.py'],
    ['**/*.ts', '**/*.{go,rs}'],
    ['src', 'api/**'],
    ['src/**', '*.js'],
    ['apps/*/web/**', 'apps/*/api'],
  ])('under %j with %j', (include, own) => {
    expect(() => judge([layer('', { include, fileRules: [rule(own)] })])).toThrow(
      `debt.config.ts: R can never see a file, since its "include" lies outside the config's. Add "${own}" to the "include" of debt.config.ts, or remove the rule.`,
    );
  });

  test.each([
    ['counts files', { fileRules: [rule('**/*.py', { text: undefined })] }, {}],
    ['runs a tool', { toolRules: [rule('**/*.py', { text: undefined, tool: 'eslint' })] }, {}],
    ['is in an extended file', {}, { 'debt/python.yaml': { fileRules: [rule('**/*.py')] } }],
  ])('also if it %s', (_, config, extended) => {
    expect(() => judge([layer('', { include: '**/*.ts', ...config }, extended)])).toThrow('can never see');
  });

  test('that spells the glob for the config which has the include', () => {
    const layers = [layer('', { include: '**/*.ts' }), layer('api', { fileRules: [rule('*.py')] })];
    expect(() => judge(layers)).toThrow('Add "api/*.py" to the "include" of debt.config.ts');
  });

  test("that names a project's own include, which bounds its rules", () => {
    const layers = [layer('', {}), layer('api', { include: '*.ts', fileRules: [rule('*.py')] })];
    expect(() => judge(layers)).toThrow('Add "*.py" to the "include" of api/debt.config.ts');
  });
});

describe('a rule that sees no file today gets a warning', () => {
  const python = { include: '**/*.ts', fileRules: [rule('**/*.py')] };
  test.each([
    ['its files are not written yet', [layer('', { include: 'src', fileRules: [rule('**/*.js')] })]],
    ['its folder is not there yet', [layer('', { include: '**/*.ts', fileRules: [rule('legacy')] })]],
    ["a project's include could feed it", [layer('', python), layer('jobs', { include: '*.py' })]],
    ['its files are excluded', [layer('', { exclude: 'api', fileRules: [rule('**/*.py')] })]],
    ["its config is debt-collector's", [layer('', python, {}, 'debt-collector.config.js')]],
    ['one run has another include', [layer('', { fileRules: [rule('**/*.py')] })], { include: '**/*.ts' }],
  ])('if %s', (_, layers, selection = {}) => {
    expect(judge(layers, undefined, selection)).toEqual([expect.stringContaining('matches no scanned file')]);
  });
});

test.each([
  ['a preset', 'nx-debt:python', '**/*.py'],
  ['a package', 'node_modules/rules/index.js', '**/*.py'],
  ['an extended file, for a language that the repository lacks', 'debt/go.yaml', '**/*.go'],
])('nothing is said of a rule in %s', (_, file, include) => {
  expect(judge([layer('', { include: '**/*.ts' }, { [file]: { fileRules: [rule(include)] } })])).toEqual([]);
});

test('a rule that several projects extend need only serve one', () => {
  const shared = { 'rules.yaml': { fileRules: [rule('*.py')] } };
  const layers = [
    layer('', {}),
    layer('api', { include: '*.py' }, shared),
    layer('src', { include: '*.ts' }, shared),
  ];
  expect(judge(layers, ['api/a.py', 'src/a.ts', 'src/build.py'])).toEqual([]);
});
