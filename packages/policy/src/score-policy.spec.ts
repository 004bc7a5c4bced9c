import { Folder, built, run } from '@nx-debt/testing';

const { describePolicy, scorePolicy } = globalThis.nativeRequire(built('policy-rules.js'));
const start = process.cwd();
afterEach(() => process.chdir(start));

const workspace = new Folder({
  'codingpolicy.yaml': `
import: [notes.yaml]
register: { Pair: pair.js }
rules:
  Pair: { findingAccessors: [a, b], ruleText: [first, second], severity: warning }`,
  'notes.yaml': `
import: [codingpolicyjs]
rules:
  Notes: { rule: RegExpRule, ruleText: no notes, fixText: Do it., options: { regExp: /TODO/ } }`,
  'pair.js': `module.exports = ({ root }) => ({
    a: [{ file: require('path').resolve(root, 'x.js'), text: 'absolute' }],
    b: [{ file: './y.js', text: 'placed', line: 7 }],
  })`,
  'src/a.js': '\n"é😀" // TODO',
});
const policy = workspace.path('codingpolicy.yaml');

it('describes a policy', () => {
  expect(describePolicy(policy)).toEqual({
    rules: [
      { id: 'Notes', title: 'no notes', howTo: 'Do it.', severity: 'error' },
      { id: 'Pair.a', title: 'first', severity: 'warning' },
      { id: 'Pair.b', title: 'second', severity: 'warning' },
    ],
    files: ['codingpolicy.yaml', 'notes.yaml', 'pair.js'].map((name) => workspace.path(name)),
  });
});

it('loads no rule and no parser to describe it, and no parser for a RegExpRule', () => {
  const loaded = (call: string) => {
    const script = `require(process.argv[1]).${call}; console.log(Object.keys(require.cache).join())`;
    return run(process.execPath, ['-e', script, built('policy-rules.js')], workspace.root).stdout;
  };
  expect(loaded('describePolicy(".")')).toMatch(/^(?!.*(lazy|pair\.js|node_modules)).*policy-rules/);
  expect(loaded('scorePolicy(".", "src", ["Notes"], () => {})')).toMatch(
    /^(?!.*(ast-|node_modules)).*glob\.lazy/,
  );
});

it('scores the chosen rules, with paths from the working directory', () => {
  process.chdir(workspace.root);
  const started: string[] = [];
  expect(scorePolicy(policy, 'src', ['Notes', 'Pair.a', 'Pair.b'], (id) => started.push(id))).toEqual([
    { rule: 'Notes', path: 'src/a.js', line: 2, column: 10, text: 'TODO' },
    { rule: 'Pair.a', path: 'src/x.js', text: 'absolute' },
    { rule: 'Pair.b', path: 'y.js', line: 7, text: 'placed' },
  ]);
  expect(scorePolicy(policy, '', ['Pair.b'], (id) => started.push(id))).toHaveLength(1);
  expect(started).toEqual(['Notes', 'Pair.a', 'Pair.b']);
});

it('refuses a missing root in the workspace, but not in the tree of another revision', () => {
  process.chdir(workspace.root);
  expect(() => scorePolicy(policy, 'gone', ['Notes'], () => {})).toThrow('its root, gone, is not a folder');
  process.chdir(new Folder().root);
  expect(scorePolicy(policy, 'src', ['Notes'], () => {})).toEqual([]);
});
