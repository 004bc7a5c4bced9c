import { existsSync } from 'node:fs';
import {
  type Folder,
  TODO,
  code,
  compare,
  library,
  places,
  repository,
  rule,
  quickOrAll,
} from '@nx-debt/testing';
import fc from 'fast-check';

const PATHS = ['a/one.ts', 'a/two.ts', 'a/inner/é.ts', 'b/one.ts', 'out/one.ts', 'top.ts'];
const LINES = [
  '// TODO x',
  'let a: any; // TODO',
  '// debt-ignore-next-line TODO',
  'plain();\r',
  '',
  code('c', 4),
];
const rootConfig = (exclude: string) =>
  `module.exports = { include: '**/*.ts', exclude: '${exclude}', fileRules: [${JSON.stringify(TODO)},
    { id: 'WORD', title: 'Word', debtScore: 2, matchRule: (it) => it.countAll(require('./word.cjs')) }] };`;

const path = fc.constantFrom(...PATHS);
const text = fc.array(fc.constantFrom(...LINES), { maxLength: 8 }).map((lines) => lines.join('\n'));
const setting = fc.constantFrom(
  { 'debt.config.cjs': rootConfig('a/inner/**') },
  { 'debt.config.cjs': rootConfig('out/**') },
  { 'debt.config.cjs': 'module.exports = { include:' },
  { 'word.cjs': "module.exports = 'plain';" },
  { 'word.cjs': "module.exports = 'any';" },
  { 'b/debt.config.json': { fileRules: [{ id: 'TODO', debtScore: 3 }] } },
  { 'b/debt.config.json': { fileRules: [rule('LONG', { maxLines: 3 })] } },
  { '.gitignore': 'b/*.json\nout\n' },
  { 'a/package.json': { name: 'a' }, CODEOWNERS: 'a/ @team' },
);
const kind = fc.constantFrom(
  ...'write write type type rename delete configure configure stage commit land switch'.split(' '),
);
const step = fc.record({ kind, from: path, to: path, text, setting });

/** Returns the paths that changed, or nothing if git did something. */
function apply(folder: Folder, { kind, from, to, text, setting }): string[] | undefined {
  const write = (files) => (folder.write(files), Object.keys(files));
  if (kind === 'write') return write({ [to]: text });
  if (kind === 'configure') return write(setting);
  if (kind === 'delete') return (folder.remove(from), [from]);
  if (kind === 'rename') return existsSync(folder.path(from)) ? (folder.move(from, to), [from, to]) : [];
  if (kind === 'stage') folder.git('add', '-A');
  else folder.commit();
  if (kind === 'land') folder.git('update-ref', 'refs/heads/main', 'HEAD');
  if (kind === 'switch')
    folder.git('switch', '-q', folder.git('branch', '--show-current') === 'work' ? 'other' : 'work');
  return undefined;
}

const outcome = (call: Promise<object>) =>
  call.then(
    (result) => ({ ...result, stats: null }),
    ({ message }) => message,
  );

it('a long-lived analyzer equals a fresh compare after any edits, renames, commits and config changes', async () => {
  const texts = fc.array(text, { minLength: 4, maxLength: 4 });
  const property = fc.asyncProperty(
    texts,
    fc.array(step, { minLength: 12, maxLength: 16 }),
    async (start, steps) => {
      const folder = repository({
        'debt.config.cjs': rootConfig('none'),
        'word.cjs': "module.exports = 'any';",
        '.gitignore': '',
        ...Object.fromEntries(start.map((content, index) => [PATHS[index], content])),
      });
      folder.git('branch', 'other');
      folder.git('switch', '-qc', 'work');
      const analyzer = await library().openAnalyzer({ cwd: folder.root });
      try {
        for (const it of steps) {
          let kept, review;
          if (it.kind === 'type') {
            // The end of one file is cut and pasted into another, and both are judged before they are saved.
            const old = existsSync(folder.path(it.from)) ? folder.read(it.from).split('\n') : [];
            const unsaved = {
              [it.from]: old.slice(0, 2).join('\n'),
              [it.to]: [it.text, ...old.slice(2)].join('\n'),
            };
            kept = await outcome(analyzer.compare({ unsaved }));
            review = await analyzer.review(unsaved).catch(() => undefined);
            folder.write(unsaved);
            analyzer.invalidate(Object.keys(unsaved));
          } else {
            analyzer.invalidate(apply(folder, it));
            review = await analyzer.review({}).catch(() => undefined);
            kept = await outcome(analyzer.compare());
          }
          if (typeof kept === 'string') expect(kept).toMatch(/^debt\.config\.cjs:1/);
          expect(kept).toEqual(await outcome(compare(folder, { noCache: true })));
          expect(review?.delta).toBe(kept.delta);
          for (const [path, findings] of review?.findings ?? []) {
            const added = findings.filter(({ isNew }) => isNew).map((finding) => ({ ...finding, path }));
            expect(places(added).sort()).toEqual(
              places(kept.added.filter((finding) => finding.path === path)).sort(),
            );
          }
        }
      } finally {
        await analyzer.close();
      }
    },
  );
  await fc.assert(property, { seed: 4, numRuns: quickOrAll(2, 6) });
});
