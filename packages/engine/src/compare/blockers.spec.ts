import {
  Folder,
  check,
  coded,
  codedIn,
  compare,
  config,
  repository,
  rule,
  withPackages,
} from '@nx-debt/testing';

const blocker = (id, fields) => ({ id, title: id, severity: 'blocker', ...fields });
const kinds = ({ gate }) => gate.failures.map(({ kind, rules }) => `${kind} ${rules}`);

describe('a text rule that is a blocker', () => {
  const workspace = () =>
    repository({
      ...config({ fileRules: [blocker('STOP', { text: 'stop' })] }),
      'old.ts': 'stop;\n',
      'b.ts': '',
    });

  it('fails a check, and a change that touches an old finding, but no other', async () => {
    const folder = workspace().write({ 'b.ts': 'fine;' });
    expect(await check(folder)).toMatchObject({ score: 0, gate: { failures: [{ kind: 'blocker' }] } });
    expect(kinds(await compare(folder))).toEqual([]);
    const touched = await compare(folder.write({ 'old.ts': 'stop;\nfine;\n' }), { failOn: 'never' });
    expect(touched).toMatchObject({ added: [{ path: 'old.ts', line: 1 }], delta: 0 });
    expect(kinds(touched)).toEqual(['blocker STOP']);
  });

  it('cannot be accepted, ignored or switched off', async () => {
    const folder = workspace().write({ 'b.ts': '// debt-ignore-next-line STOP -- needed\nstop;\n' });
    const accept = 'STOP -- needed';
    const result = await compare(folder, { accept });
    expect(kinds(result)).toEqual(['blocker STOP']);
    expect(result.warnings).toEqual([expect.stringContaining('accepts no finding of STOP')]);
    folder.write({
      ...config({ fileRules: [rule('STOP', { text: 'stop', severity: 'info' })] }),
      'b.ts': 'stop;',
    });
    expect(kinds(await compare(folder, { accept }))).toEqual(['blocker STOP']);
  });
});

describe('a command with levels', () => {
  function workspace(toolRules, files = {}) {
    const log = new Folder({ runs: '' });
    const script = `cat *.js >> ${log.path('runs')}; grep -Hn -e error -e warning -e plain *.js || true`;
    const tool = { command: ['sh', '-c', script], format: 'lines', reach: 'dependencies' };
    const folder = repository({
      ...config({ include: '**/*.js', fileRules: [], toolRules: toolRules.map((it) => ({ ...it, tool })) }),
      'package.json': { workspaces: ['*'] },
      ...Object.fromEntries(
        ['app', 'ui', 'tax'].map((name) => [
          `${name}/package.json`,
          { name, dependencies: name === 'app' ? { ui: '*' } : {} },
        ]),
      ),
      'app/a.js': 'error: old\nwarning: old\n',
      'ui/u.js': 'base\n',
      'tax/t.js': '',
      ...files,
    });
    return Object.assign(folder, { runs: () => log.read('runs') });
  }
  const LINT = blocker('LINT', { level: 'error' });

  it('blocks an old finding in what the change reaches, without a run on the base', async () => {
    const folder = workspace([LINT]);
    expect(kinds(await compare(folder.write({ 'tax/t.js': 'fine\n' })))).toEqual([]);
    const result = await compare(folder.write({ 'ui/u.js': 'head\n' }));
    expect(result.added).toMatchObject([{ path: 'app/a.js', line: 1, project: 'app' }]);
    expect(kinds(result)).toEqual(['blocker LINT']);
    expect(folder.runs()).not.toContain('base');
  });

  it('blocks errors and ratchets warnings from one run, and lists each once', async () => {
    const folder = workspace([LINT, rule('WARN', { level: 'warning' }), rule('ALL')]);
    const { added } = await compare(folder.write({ 'ui/u.js': 'warning: new\nerror: new\n' }));
    expect(added.map(({ path, line, rule }) => `${path}:${line} ${rule}`).sort()).toEqual([
      'app/a.js:1 LINT',
      'ui/u.js:1 ALL',
      'ui/u.js:1 WARN',
      'ui/u.js:2 LINT',
    ]);
    expect(folder.runs().match(/error: new/g)).toHaveLength(1);
  });

  it('blocks in one project and ratchets in the others', async () => {
    const folder = workspace([rule('LINT', { level: 'error' })], {
      'ui/debt.config.json': { toolRules: [{ id: 'LINT', severity: 'blocker' }] },
      'ui/v.js': 'error: old\n',
    });
    expect((await compare(folder.write({ 'ui/u.js': 'head\n' }))).added).toMatchObject([{ path: 'ui/v.js' }]);
  });

  it('lets a change remove a blocker that has old findings', async () => {
    const folder = workspace([LINT]).write({ ...config({ include: '**/*.js' }), 'ui/u.js': 'head\n' });
    expect(kinds(await compare(folder))).toEqual([]);
  });

  it('refuses a finding whose level is not told', async () => {
    await expect(check(workspace([LINT], { 'tax/t.js': 'plain\n' }))).rejects.toThrow(/LINT has a "level"/);
  });
});

describe('TypeScript as a blocker', () => {
  const OPTIONS = { types: [], lib: ['es5'], skipLibCheck: true, strict: false };
  const workspace = (files, ...more) =>
    withPackages({
      ...config({ fileRules: [], toolRules: [blocker('TYPES', { tool: 'typescript' }), ...more] }),
      'tsconfig.json': { compilerOptions: OPTIONS },
      ...files,
    });

  it('keeps its errors from a stricter rule', async () => {
    const strict = rule('STRICT', { tool: { name: 'typescript', compilerOptions: { strict: true } } });
    const folder = workspace({ 'a.ts': '' }, strict).write({
      'a.ts': "export const a: number = '';\nexport const b = (it) => it;\n",
    });
    expect((await compare(folder)).added).toMatchObject([
      { rule: 'TYPES', line: 1 },
      { rule: 'STRICT', line: 2 },
    ]);
  });

  it('fails a stricter tsconfig that old code breaks', async () => {
    const folder = workspace({ 'a.ts': 'export const a = (it) => it;\n' });
    folder.write({ 'tsconfig.json': { compilerOptions: { ...OPTIONS, strict: true } } });
    expect(coded((await compare(folder)).added)).toEqual(['a.ts:1 TS7006']);
  });

  it('fails a schema whose generated types break old code', async () => {
    const folder = workspace({
      'a.ts': "import { id } from './made';\nexport const a: number = id;\n",
      'schema.graphql': 'Int',
    });
    folder.write({ '.gitignore': 'node_modules\nmade.ts\n' }).commit();
    folder.write({ 'schema.graphql': 'String', 'made.ts': "export const id = '';" });
    expect(coded((await compare(folder, { revision: 'HEAD' })).added)).toEqual(['a.ts:2 TS2322']);
  });

  it("checks every project's tsconfig by its own options, and names one that it passes over", async () => {
    const bad = "export const a: number = '';\n";
    const folder = workspace({
      'a.ts': bad,
      'ui/project.json': {},
      'ui/tsconfig.json': { extends: '../tsconfig.json', compilerOptions: { jsx: 'preserve' } },
      'ui/view.tsx': 'export const view = <p />;\n',
      'api/project.json': {},
      'api/tsconfig.lib.json': {
        extends: '../tsconfig.json',
        compilerOptions: { declaration: true, isolatedDeclarations: true },
      },
      'api/a.ts': 'export function twice(n: number) { return n * 2; }\n',
      'api/fixtures/tsconfig.json': { include: ['.broken/*'] },
      'api/fixtures/.broken/a.ts': bad,
    });
    const result = await check(folder);
    expect(codedIn(result)).toEqual(['a.ts:1 TS2322', expect.stringMatching(/^api\/a.ts:1 TS90\d\d$/)]);
    expect(result.warnings).toEqual([expect.stringContaining('api/fixtures/tsconfig.json')]);
  });
});
