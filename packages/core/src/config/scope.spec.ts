import { covers, createScope, looksAt } from './scope';

const rule = (id, fields) => ({ id, title: id, debtScore: 1, text: 'x', ...fields });

/** The scope of the last folder; each entry is a folder and the parts of its config. */
const scopeOf = (...layers) =>
  layers.reduce((parent, [folder, ...configs]) => {
    const file = `${folder}/debt.config.ts`;
    return createScope({ folder, file, parts: configs.map((config) => ({ file, config })) }, parent);
  }, undefined);

const covered = (scope, paths) => paths.filter((path) => covers(scope, path));
const lookedAt = (scope, id, paths) => paths.filter((path) => looksAt(scope, scope.rules.get(id), path));

describe('the files of a scope', () => {
  test('are all by default, but for configs, .debt and installed packages', () => {
    const paths = ['a.md', 'debt.config.ts', '.debt/a', 'a/node_modules/b.js'];
    expect(covered(scopeOf(['', {}]), paths)).toEqual(['a.md']);
    expect(covered(scopeOf(['', { include: ['**/node_modules/**', '.debt/*'] }]), paths)).toEqual([paths[3]]);
  });

  test("are those of any layer's include, each from its own folder", () => {
    const scope = scopeOf(['', { include: '**/*.ts' }], ['app', { include: 'src/*.css' }]);
    expect(covered(scope, ['app/a.ts', 'app/src/a.css', 'app/a.css'])).toEqual(['app/a.ts', 'app/src/a.css']);
  });

  test('leave out what any layer above excludes, even if a deeper one includes it', () => {
    const scope = scopeOf(
      ['', { exclude: '**/*.gen.ts' }],
      ['app', { exclude: 'ui/old/**' }],
      ['app/ui', { include: '**', exclude: 'own.ts' }],
    );
    const paths = ['a.ts', 'a.gen.ts', 'old/a.ts', 'own.ts', 'debt.config.ts'].map(
      (name) => `app/ui/${name}`,
    );
    expect(covered(scope, paths)).toEqual(['app/ui/a.ts']);
  });

  test('take the last include of a layer, and every exclude', () => {
    const scope = scopeOf(['', { include: '*.js', exclude: 'a.*' }, { includes: '*.ts', excludes: 'b.*' }]);
    expect(covered(scope, ['a.ts', 'b.ts', 'c.ts', 'c.js'])).toEqual(['c.ts']);
  });
});

describe('the files that a rule looks at', () => {
  const root = ['', { include: '**/*.ts', fileRules: [rule('ROOT')] }];
  const app = ['app', { include: '**/*.css', fileRules: [rule('APP')] }];

  test('are bounded by the include of the config that defines it', () => {
    const paths = ['app/a.ts', 'app/a.css'];
    expect(lookedAt(scopeOf(root, app), 'APP', paths)).toEqual(['app/a.css']);
    expect(lookedAt(scopeOf(root, app), 'ROOT', paths)).toEqual(paths);
  });

  test('are all that are scanned if that config has no include', () => {
    const scope = scopeOf(root, ['app', { fileRules: [rule('APP')] }], ['app/ui', { include: '*.css' }]);
    expect(lookedAt(scope, 'APP', ['app/ui/a.ts', 'app/ui/a.css'])).toHaveLength(2);
  });

  test('are widened by a deeper include, and not by a deeper change of the rule', () => {
    const scope = scopeOf(root, app, [
      'app/ui',
      { include: '*.vue', fileRules: [{ id: 'APP', debtScore: 2 }] },
    ]);
    expect(lookedAt(scope, 'APP', ['app/ui/a.ts', 'app/ui/a.css', 'app/ui/a.vue'])).toEqual([
      'app/ui/a.css',
      'app/ui/a.vue',
    ]);
  });

  test('follow its globs from the folder that set each', () => {
    const scope = scopeOf(
      ['', { fileRules: [rule('R', { include: 'app/*.ts' })] }],
      ['app', { fileRules: [{ id: 'R', exclude: 'b.ts' }] }],
    );
    expect(lookedAt(scope, 'R', ['app/a.ts', 'app/b.ts', 'app/c/a.ts'])).toEqual(['app/a.ts']);
  });
});

describe('a repeated id', () => {
  const changed = (first, second) =>
    scopeOf(
      ['', { fileRules: [{ id: 'R', title: 'R', debtScore: 1, ...first }] }],
      ['app', { fileRules: [{ id: 'R', ...second }] }],
    );

  test.each([
    [{ text: 'a' }, { tags: 't' }, { text: 'a', tags: 't' }],
    [{ text: 'a', imports: 'b', examples: {} }, { regex: 'c' }, { regex: 'c' }],
    [{ pattern: 'f()', maxLines: 5 }, { maxLines: 9 }, { pattern: 'f()', maxLines: 9 }],
    [{ pattern: 'f()', maxLines: 5 }, { pattern: 'g()' }, { pattern: 'g()', maxLines: 5 }],
    [
      { pattern: 'f()', maxLines: 5 },
      { pattern: 'g()', text: 'a' },
      { pattern: 'g()', text: 'a' },
    ],
    [{ matchRule: () => 1 }, { maxLines: 9 }, { maxLines: 9 }],
  ])('changes %j by %j', (first, second, fields) => {
    expect(changed(first, second).drafts.get('R').fields).toEqual({
      id: 'R',
      title: 'R',
      debtScore: 1,
      ...fields,
    });
  });

  test('switches the rule off in its own folder only', () => {
    const scope = changed({ text: 'a' }, { enabled: false });
    expect([scope.rules.has('R'), scope.parent.rules.has('R')]).toEqual([false, true]);
  });

  test('that is misspelled is an error', () => {
    expect(() => scopeOf(['', { fileRules: [rule('MOMENT'), { id: 'MOMNET', debtScore: 2 }] }])).toThrow(
      /fileRules\[1\] \(MOMNET\): needs .* No earlier config defines this id. Did you mean "MOMENT"\?/,
    );
  });
});

test('a scope inherits failOn, strict and limits, and no budget', () => {
  const root = ['', { gate: { failOn: 'new', strict: true, budget: 5 }, limits: { maxFileBytes: 7 } }];
  expect(scopeOf(root, ['app', { gate: { strict: false }, limits: { ruleTimeoutMs: 9 } }])).toMatchObject({
    failOn: 'new',
    strict: true,
    budget: undefined,
    limits: { maxFileBytes: 7, ruleTimeoutMs: 9 },
  });
  expect(scopeOf(['', {}])).toMatchObject({ failOn: 'increase', strict: undefined, accept: true });
});

test.each([
  ['debt.config.ts', 'debt.config.ts', ['src/a.ts', 'src/.b/a.ts', 'src/A.TS']],
  ['debt-collector.config.js', 'debt-collector.config.js', ['src/a.ts']],
  ['debt.config.ts', 'debt-collector.config.js', ['src/a.ts']],
])('under %s, the globs in %s match %j', (layerFile, file, expected) => {
  const config = { include: '**/*.ts', fileRules: [rule('R', { include: 'src/**/*.ts' })] };
  const scope = createScope({ folder: '', file: layerFile, parts: [{ file, config }] });
  const paths = ['src/a.ts', 'src/.b/a.ts', 'src/A.TS'];
  expect([covered(scope, paths), lookedAt(scope, 'R', paths)]).toEqual([expected, expected]);
});
