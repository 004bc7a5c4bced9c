import { Folder, type Files, built } from '@nx-debt/testing';

const { codingPolicy, filename } = globalThis.nativeRequire(built('codingpolicy.js'));
const start = process.cwd();
afterEach(() => process.chdir(start));

function report(files: Files | Folder, paths = ['.'], options = {}) {
  process.chdir((files instanceof Folder ? files : new Folder(files)).root);
  const lines: string[] = [];
  codingPolicy(paths, { log: (line) => lines.push(line.replace(/ \(elapsed \d+ms\)$/, '')), ...options });
  return lines;
}

const todo = (more = '') =>
  `import: [codingpolicyjs]\nrules:\n  Todo:\n    rule: RegExpRule\n    options: { regExp: /todo/i${more} }\n`;
const finds = (text: string) => `module.exports = () => [{ file: 'x', text: ${text} }]`;
const ownRule = (code: string, block = 'own') => ({
  'codingpolicy.yaml': `register:\n  Own: own.js\nrules:\n  Own: ${block}\n`,
  'own.js': code,
});

describe('a report', () => {
  const files = {
    'codingpolicy.yaml': `
import: [codingpolicyjs]
register:
  Pair: { name: ./rules/pair }
rules:
  20:
    rule: RegExpRule
    ruleText: no notes
    fixText: Do it now.
    options: { regExp: ['/todo/i', '/FIX(ME)/g'], includeFiles: 'src/*.js' }
  10: { rule: RegExpRule, options: { regExp: /absent/ } }
  Pair:
    severity: warning
    findingAccessors: [left, right]
    ruleText: [left side, right side]
    fixText: [Go left., Go right.]
`,
    'rules/pair.js': `module.exports = () => ({ right: [{ file: 'r', text: 'R' }], left: [] })`,
    'src/a.js': '// TODO todo FIXME',
  };

  it('has the lines of each rule and accessor, in the order they were written', () => {
    expect(report(files)).toEqual([
      'Scan for no notes violated 3 times',
      'src/a.js TODO',
      'src/a.js todo',
      'src/a.js FIXME',
      'How to solve: Do it now.',
      'Scan for 10 passed',
      'Scan for left side passed',
      'Scan for right side warned 1 times',
      'r R',
      'How to solve: Go right.',
      '',
      'CodingPolicy check failed with 3 Errors and 1 Warnings',
    ]);
  });

  it('is returned as counts, and its errors go to the callback', () => {
    process.chdir(new Folder(files).root);
    const errors: string[][] = [];
    const result = codingPolicy([filename], { error: (...args) => errors.push(args) });
    expect(result).toEqual({ passed: false, errors: 3, warnings: 1 });
    expect(errors).toEqual(['TODO', 'todo', 'FIXME'].map((text) => ['src/a.js', '20', text, 'Do it now.']));
  });

  it.each([
    ['[]', 'error', 'completed without Errors or Warnings - well done'],
    ['[{ file: "a", text: "b" }]', 'warning', 'completed without Errors but we have 1 Warnings'],
    ['[{ file: "a", text: "b" }]', 'error', 'failed with 1 Errors'],
  ])('sums up %s of severity %s', (findings, severity, summary) => {
    const lines = report(ownRule(`module.exports = () => ${findings}`, `{ severity: ${severity} }`));
    expect(lines.at(-1)).toBe(`CodingPolicy check ${summary}`);
  });
});

describe('imports', () => {
  it('are loaded first, in order, and once', () => {
    const lines = report(
      {
        'app/codingpolicy.yaml': 'import: ["@acme/rules", "*.yaml", ../team]\nrules:\n  Last: { rule: Base }',
        'app/b.yaml': 'import: ["@acme/rules", codingpolicyjs]\nrules:\n  B: { rule: Base }',
        'app/a.yaml': 'import: codingpolicyjs\nrules:\n  A: { rule: Base }',
        'team/codingpolicy.yaml': 'rules:\n  Shared: { rule: Base }',
        'node_modules/@acme/rules/package.json': { name: '@acme/rules', exports: './base.js' },
        'node_modules/@acme/rules/codingpolicy.yaml':
          'register: { Base: base.js }\nrules: { Base: the base }',
        'node_modules/@acme/rules/base.js': 'module.exports = () => []',
      },
      ['app', 'app/a.yaml'],
    );
    expect(lines.slice(0, -2)).toEqual(
      ['the base', 'A', 'B', 'Shared', 'Last'].map((it) => `Scan for ${it} passed`),
    );
  });
});

describe('options', () => {
  const echo = 'module.exports = (options) => [{ file: "", text: JSON.stringify(options) }]';
  const optionsOf = (block: string, root?: string) =>
    JSON.parse(report({ ...ownRule(echo, block), 'app/.keep': '' }, ['.'], { root })[1]);

  it('have defaults', () => {
    expect(optionsOf('text')).toEqual({ root: '.', includeFiles: '**/*.js', excludedFiles: [] });
  });

  it('join excludedFiles, and a root of their own, to the root', () => {
    expect(optionsOf('{ options: { root: src, excludedFiles: ./gen/**, max: 3 } }', 'app')).toEqual({
      root: 'app/src',
      includeFiles: '**/*.js',
      excludedFiles: ['app/src/gen/**'],
      max: 3,
    });
  });

  it('are a copy, also of a YAML anchor', () => {
    const lines = report({
      'codingpolicy.yaml':
        'base: &base { rule: Own, options: { list: [] } }\nregister: { Own: own.js }\nrules: { A: *base, B: { <<: *base } }',
      'own.js': 'module.exports = ({ list }) => [{ file: "x", text: list.push(1) }]',
    });
    expect([lines[1], lines[3]]).toEqual(['x 1', 'x 1']);
  });

  it.each([
    ['', ['a.js', 'a.spec.js', 'gen/[id].js']],
    [', includeFiles: "**/!(*.spec).js"', ['a.js', 'gen/[id].js']],
    [', includeFiles: [./a.js, "*.+(js|ts)"], excludedFiles: "**/*.spec.js"', ['a.js', 'b.ts']],
    [', excludedFiles: ["gen/[id].js", a.js]', ['a.spec.js']],
    [', includeFiles: "node_modules/**"', ['node_modules/p/i.js']],
  ])('choose files under a root with glob characters: %s', (more, expected) => {
    const names = [
      'a.js',
      'a.spec.js',
      'b.ts',
      'gen/[id].js',
      '.hidden/c.js',
      'node_modules/p/i.js',
      'd.js/e.md',
    ];
    const sources = Object.fromEntries(names.map((name) => [`app (1)/${name}`, 'todo']));
    const lines = report({ 'codingpolicy.yaml': todo(more), ...sources }, ['.'], { root: './app (1)/' });
    expect(lines.slice(1, -2)).toEqual(expected.map((name) => `app (1)/${name} todo`));
  });
});

describe('two calls', () => {
  it('share no registration', () => {
    report(ownRule(finds('"a"')));
    expect(() => report({ 'codingpolicy.yaml': 'rules: { Own: text }' })).toThrow('unknown rule "Own"');
  });

  it('share no module state, and see edits', () => {
    const folder = new Folder({
      ...ownRule(finds('require("./state").next()')),
      'state.js': 'let n = 0; exports.next = () => ++n',
    });
    expect([report(folder)[1], report(folder)[1]]).toEqual(['x 1', 'x 1']);
    expect(report(folder.write({ 'state.js': 'exports.next = () => "edited"' }))[1]).toBe('x edited');
  });

  it("leave the caller's own copy of a rule module alone", () => {
    const folder = new Folder(ownRule(`let n = 0; ${finds('++n')}`));
    const own = globalThis.nativeRequire(folder.path('own.js'));
    own();
    expect(report(folder)[1]).toBe('x 1');
    expect(globalThis.nativeRequire(folder.path('own.js'))).toBe(own);
  });
});

it.each([
  ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
])('reads a policy and sources saved as %s', (_, save) => {
  const policy =
    "import: [codingpolicyjs]\nrules:\n  RegExpRule:\n    ruleText: café\n    options:\n      regExp: '/^é.*\\n/'\n";
  const lines = report({ 'codingpolicy.yaml': save(policy), 'a.js': save('été\nx\n') });
  expect(lines.slice(0, 2)).toEqual(['Scan for café violated 1 times', 'a.js été\n']);
});

describe('bad input is named with its file and line', () => {
  const policy = (text: string, more = {}) => ({ 'codingpolicy.yaml': text, ...more });
  const failed = 'codingpolicy.yaml:4: rule "Own" failed in own.js';

  it.each([
    [{}, 'codingpolicy.yaml: no such policy file'],
    [policy('rules:\n  A: b: c\n'), 'codingpolicy.yaml:2: invalid YAML'],
    [
      policy('rules:\n  A:\n    options:\n      includeFiles: **/*.ts'),
      /^codingpolicy.yaml:4: .* If it is a glob, quote it/,
    ],
    [policy('- a'), 'codingpolicy.yaml:1: a policy must be a map'],
    [policy('\nrule:\n  A: a'), 'codingpolicy.yaml:2: unknown key "rule". Did you mean "rules"?'],
    [policy('rules:\n  - A'), 'codingpolicy.yaml:1: "rules" must be a map'],
    [policy('rules:\n  A: a\n  A: b'), 'codingpolicy.yaml:3: "A" is defined twice'],
    [
      policy('import: [a.yaml]\nrules:\n  A: a', { 'a.yaml': 'rules:\n  A: a' }),
      'codingpolicy.yaml:3: rule "A" is already defined at a.yaml:2',
    ],
    [
      policy('import: [a.yaml]\nregister: { A: a }', { 'a.yaml': 'register: { A: a }', 'a.js': '' }),
      'codingpolicy.yaml:2: "A" is already registered at a.yaml:1',
    ],
    [
      policy('import:\n  - codingpolicyjs\n  - more/*.yaml'),
      'codingpolicy.yaml:3: import "more/*.yaml" matches no file',
    ],
    [
      policy('import: [a.yaml]', { 'a.yaml': '\nimport: [.]' }),
      'a.yaml:2: import cycle: codingpolicy.yaml -> a.yaml -> codingpolicy.yaml',
    ],
    [policy('register:\n  A: gone.js'), 'codingpolicy.yaml:2: the module of "A" is not at gone.js'],
    [
      policy(todo().replace('RegExpRule', 'RegexRule')),
      'codingpolicy.yaml:4: unknown rule "RegexRule". Did you mean "RegExpRule"?',
    ],
    [
      policy('rules:\n  RegExpRule: a'),
      'codingpolicy.yaml:2: unknown rule "RegExpRule". Add "codingpolicyjs" to "import".',
    ],
    [
      policy(`${todo()}    severity: fatal`),
      'codingpolicy.yaml:6: severity of rule "Todo" must be "error" or "warning"',
    ],
    [
      policy(todo(', includeFiles: [{}]')),
      'codingpolicy.yaml:5: a glob in includeFiles of rule "Todo" must be text',
    ],
    [
      policy(todo().replace('/todo/i', '/(/')),
      'codingpolicy.yaml:3: rule "Todo" failed: Invalid regular expression',
    ],
    [
      policy(todo().replace('regExp:', 'regex:')),
      'codingpolicy.yaml:3: rule "Todo" failed: options.regExp is missing',
    ],
    [
      ownRule('', '{ findingAccessors: [a, b], ruleText: one }'),
      'codingpolicy.yaml:4: rule "Own" needs a list of 2 in ruleText',
    ],
    [ownRule('module.exports = {}'), `${failed}: it exports no function`],
    [ownRule('\nmodule.exports = ) => []'), `${failed}:2: Unexpected token`],
    [ownRule('\nrequire("not-installed")'), `${failed}:2: Cannot find module 'not-installed'. Install it`],
    [ownRule('module.exports = () => {\n\n  throw new Error("boom") }'), `${failed}:3: boom`],
    [ownRule('module.exports = () => { throw null }'), `${failed}: null`],
    [
      ownRule('module.exports = () => {}'),
      `${failed}: it returned undefined. It must return [{ file, text }]`,
    ],
    [ownRule('module.exports = () => ["a.js"]'), `${failed}: it returned the finding 'a.js'`],
    [ownRule('module.exports = async () => { throw 1 }'), `${failed}: it returned a promise`],
    [
      ownRule('module.exports = () => ({ a: [] })', '{ findingAccessors: [a, b] }'),
      `${failed}: it returned { a: [] }. It must return { b: [{ file, text }] }`,
    ],
  ])('case %#', (files, message) => {
    expect(() => report(files)).toThrow(message);
  });

  it('a root that is no folder', () => {
    expect(() => report(policy(todo()), ['.'], { root: 'gone' })).toThrow('The root, gone, is not a folder');
  });
});
