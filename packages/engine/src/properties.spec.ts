import { existsSync, lstatSync, symlinkSync, utimesSync } from 'node:fs';
import {
  type Folder,
  TODO,
  check,
  code,
  compare,
  config,
  repository,
  rule,
  walk,
  quickOrAll,
} from '@nx-debt/testing';
import fc from 'fast-check';

const PATHS = ['a/one.ts', 'a/two.js', 'a/inner/é.ts', 'b/one.ts', 'b/old/one.ts', 'out/one.ts', 'top.ts'];
const LINES = [
  '// TODO x',
  '// TODO y TODO z',
  'let a: any;',
  '// debt-ignore-next-line TODO',
  'plain();',
  '',
  code('c', 3),
];
const fileRules = [
  TODO,
  rule('ANY', { regex: ':\\s*any', debtScore: 0.1, exclude: '**/old/**' }),
  rule('JS', { include: '**/*.js', debtScore: 5 }),
];

const path = fc.constantFrom(...PATHS);
const text = fc.array(fc.constantFrom(...LINES), { maxLength: 8 }).map((lines) => lines.join('\n'));
const edit = fc.record({
  kind: fc.constantFrom('write', 'write', 'prepend', 'move', 'copy', 'cut', 'delete', 'link', 'project'),
  from: path,
  to: path,
  text,
});
const edits = fc.array(edit, { minLength: 1, maxLength: 5 });
const start = fc.array(text, { minLength: PATHS.length, maxLength: PATHS.length });

function create(texts: string[]) {
  const files = Object.fromEntries(PATHS.map((name, index) => [name, texts[index]]));
  return repository({
    ...config({ exclude: 'out/**', fileRules }),
    'b/debt.config.json': { fileRules: [{ id: 'TODO', debtScore: 3 }] },
    ...files,
  });
}

function apply(folder: Folder, { kind, from, to, text }) {
  const isFile = lstatSync(folder.path(from), { throwIfNoEntry: false })?.isFile();
  const old = isFile ? folder.read(from) : '';
  const put = (name, content) => folder.remove(name).write({ [name]: content });
  if (kind === 'write') put(to, text);
  if (kind === 'prepend') put(from, `${text}\n${old}`);
  if (kind === 'move')
    folder
      .remove(from)
      .remove(to)
      .write({ [to]: old });
  if (kind === 'copy') put(to, old);
  if (kind === 'cut')
    put(from, old.slice(old.indexOf('\n') + 1))
      .remove(to)
      .write({ [to]: `${text}\n${old.split('\n')[0]}` });
  if (kind === 'delete') folder.remove(from);
  if (kind === 'link') symlinkSync('nowhere', put(to, '').remove(to).path(to));
  if (kind === 'project' && existsSync(folder.path('a/project.json'))) folder.remove('a/project.json');
  else if (kind === 'project') folder.write({ 'a/project.json': { name: to } });
}

const total = (findings) => findings.reduce((sum, { score }) => sum + score, 0);

it('delta is the difference of two full checks, and what was added and fixed is in them', async () => {
  const property = fc.asyncProperty(start, edits, fc.boolean(), async (texts, steps, commits) => {
    const folder = create(texts);
    const [base, before] = [folder.git('rev-parse', 'HEAD'), await check(folder, { cache: false })];
    for (const step of steps) apply(folder, step);
    if (commits) folder.commit();
    const [result, after] = await Promise.all([
      compare(folder, { revision: base }),
      check(folder, { cache: false }),
    ]);
    expect(result.delta).toBeCloseTo(after.score - before.score, 6);
    expect(result.projects.reduce((sum, { delta }) => sum + delta, 0)).toBeCloseTo(result.delta, 6);
    for (const [findings, side] of [
      [result.added, after],
      [result.fixed, before],
    ]) {
      const known = side.files.flatMap((file) => file.findings.map(({ fingerprint }) => fingerprint));
      expect(known).toEqual(expect.arrayContaining(findings.map(({ fingerprint }) => fingerprint)));
    }
    if (steps.length === 1 && steps[0].kind === 'move')
      expect(total(result.added.filter((it) => it.rule !== 'JS'))).toBe(0);
  });
  await fc.assert(property, { seed: 1, numRuns: quickOrAll(6, 25) });
});

it('each walked revision equals a fresh check of it', async () => {
  const scores = ({ score, rules, projects }) => ({
    score,
    rules: rules.map(({ id, count, score }) => ({ id, count, score })),
    projects: projects.map(({ name, score }) => ({ name, score })),
  });
  const property = fc.asyncProperty(
    start,
    fc.array(fc.tuple(edits, fc.boolean()), { minLength: 3, maxLength: 5 }),
    async (texts, commits) => {
      const folder = create(texts);
      const expected = [scores(await check(folder, { cache: false }))];
      for (const [steps, merges] of commits) {
        if (merges) folder.git('switch', '-qC', 'side');
        for (const step of steps) {
          apply(folder, step);
          if (merges) folder.commit();
        }
        if (merges) folder.git('switch', '-q', 'main');
        if (merges) folder.git('merge', '-q', '--no-ff', '--no-edit', 'side');
        else folder.commit();
        expected.push(scores(await check(folder, { cache: false })));
      }
      const result = await walk(folder, { by: 'commit' });
      expect(result.revisions.map(scores)).toEqual(expected);
      expect(scores(result.latest)).toEqual(expected.at(-1));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: quickOrAll(2, 6) });
});

it('a cached run equals an uncached one after any edits of files and configs', async () => {
  const word = fc.constantFrom('TODO', 'any', 'plain');
  const configEdit = fc.oneof(
    word.map((it) => ({ 'word.cjs': `module.exports = '${it}';` })),
    word.map((it) => ({ 'b/debt.config.json': { fileRules: [{ id: 'TODO', text: it }] } })),
    fc.constantFrom('out/**', 'a/**').map((exclude) => config({ extends: './more.cjs', exclude, fileRules })),
    fc.constant({}),
  );
  const more =
    "const word = require('./word.cjs'); module.exports = { fileRules: [{ id: 'W', title: 'W', debtScore: 1, matchRule: (it) => it.countAll(word) }] };";
  const property = fc.asyncProperty(
    start,
    fc.array(fc.tuple(edit, configEdit), { minLength: 4, maxLength: 6 }),
    async (texts, steps) => {
      const folder = create(texts).write({
        'more.cjs': more,
        'word.cjs': "module.exports = 'x';",
        ...config({ extends: './more.cjs', fileRules }),
      });
      for (const [step, configs] of steps) {
        apply(folder, step);
        if (existsSync(folder.path(step.to))) utimesSync(folder.path(step.to), 1e9, 1e9);
        folder.write(configs);
        const fresh = await check(folder, { cache: false });
        expect({ ...(await check(folder)), stats: null }).toEqual({ ...fresh, stats: null });
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: quickOrAll(2, 5) });
});
