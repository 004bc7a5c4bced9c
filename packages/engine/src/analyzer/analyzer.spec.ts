import { existsSync, readdirSync } from 'node:fs';
import {
  Folder,
  built,
  code,
  config,
  library,
  matchRule,
  moduleConfig,
  places,
  repository,
  rule,
  run,
  slowIt,
} from '@nx-debt/testing';
import { eventually, isAlive } from '../../../../tools/testing/eventually';
import type { Analyzer } from './analyzer';

let analyzer: Analyzer;
const open = async (folder: Folder) => (analyzer = await library().openAnalyzer({ cwd: folder.root }));
afterEach(() => analyzer?.close());

const labels = (findings) =>
  findings?.map(({ line, rule, isNew }) => `${line} ${rule} ${isNew ? 'new' : 'old'}`);

it('sees a change once it is told of it', async () => {
  const folder = repository({ ...config(), 'a.ts': '// TODO' });
  await open(folder);
  expect((await analyzer.check()).score).toBe(1);
  folder.write({ 'b.ts': '// TODO' });
  analyzer.invalidate(['b.ts']);
  expect((await analyzer.compare()).delta).toBe(1);
  folder.commit();
  analyzer.invalidate();
  expect([(await analyzer.compare()).delta, (await analyzer.check()).score]).toEqual([0, 2]);
});

it('drops a config that an edit of .gitignore hides', async () => {
  const folder = repository({ ...config(), '.gitignore': '', 'lib/a.ts': '// TODO' });
  await open(folder.write({ 'lib/debt.config.json': { fileRules: [{ id: 'TODO', debtScore: 7 }] } }));
  expect((await analyzer.check()).score).toBe(7);
  folder.write({ '.gitignore': 'lib/*.json' });
  analyzer.invalidate(['.gitignore']);
  expect((await analyzer.check()).score).toBe(1);
});

describe('unsaved texts', () => {
  it('count as saved, unless git would ignore them, and leave nothing in the cache', async () => {
    const folder = repository({ ...config(), '.gitignore': 'out', 'a.ts': `${code('a')}// TODO\n` });
    await open(folder);
    await analyzer.check();
    const cached = readdirSync(folder.path('.debt/cache'));
    const unsaved = {
      'a.ts': code('a'),
      [folder.path('new/b.ts')]: 'b(); // TODO, too',
      'out/c.ts': '// TODO',
      '../d.ts': '// TODO',
    };
    const { added, fixed } = await analyzer.compare({ unsaved });
    expect([places(added), places(fixed)]).toEqual([['new/b.ts:1 TODO'], ['a.ts:13 TODO']]);
    expect(readdirSync(folder.path('.debt/cache'))).toEqual(cached);
    expect((await analyzer.compare()).files).toEqual([]);
    expect(await analyzer.scanText('e.ts', '\n// TODO')).toMatchObject([{ rule: 'TODO', line: 2 }]);
  });

  it('belong to the work tree', async () => {
    await open(repository(config()));
    await expect(analyzer.compare({ unsaved: {}, staged: true })).rejects.toThrow('work tree');
  });

  it('are not judged by tree rules, so only a review takes them', async () => {
    const rules = [
      matchRule('FILE', "(it) => it.countAll('TODO')"),
      matchRule('TREE', "(it) => it.countAll('TODO')", 'cache: false,'),
    ];
    const folder = repository({ ...moduleConfig(rules.join()), 'a.ts': '// TODO one\n' });
    await open(folder.write({ 'a.ts': '// TODO one\nb(); // TODO\n' }));
    const unsaved = { 'b.ts': '// TODO' };
    await expect(analyzer.compare({ unsaved })).rejects.toThrow('call review');
    const review = await analyzer.review(unsaved);
    expect([labels(review.findings.get('b.ts')), review.delta]).toEqual([['1 FILE new'], 2]);
    const { findings, delta } = await analyzer.reviewTree();
    expect([labels(findings.get('a.ts')), delta]).toEqual([['1 TREE old', '2 TREE new'], 1]);
  });
});

describe('review', () => {
  it("gives each finding its folder's rule, and only the growth of a long file", async () => {
    const folder = repository({
      ...config({ fileRules: [rule('LONG', { maxLines: 10 })] }),
      'lib/debt.config.json': { fileRules: [{ id: 'LONG', debtScore: 2, severity: 'error' }] },
      'lib/a.ts': code('a', 15),
    });
    const { findings } = await (await open(folder)).review({ 'lib/a.ts': code('a', 18), 'a.md': code('a') });
    expect([...findings]).toMatchObject([
      ['lib/a.ts', [{ isNew: true, count: 3, score: 6, info: { severity: 'error' } }]],
    ]);
  });

  it('judges a text that was saved before it was told so', async () => {
    const folder = repository({ ...config(), 'a.ts': '' });
    await (await open(folder)).review({ 'a.ts': '' });
    folder.write({ 'a.ts': '// TODO' });
    expect(labels((await analyzer.review({ 'a.ts': '// TODO' })).findings.get('a.ts'))).toEqual([
      '1 TODO new',
    ]);
  });

  it('calls nothing new without a base', async () => {
    const review = await (await open(new Folder(config()))).review({ 'a.ts': '// TODO' });
    expect([labels(review.findings.get('a.ts')), review.base]).toEqual([['1 TODO old'], undefined]);
    expect(review.noBase).toContain('not in a git repository');
  });

  it('tries a file that a rule failed on only once, and gives up on a rule that fails everywhere', async () => {
    const log = new Folder({ log: '' });
    const failing = `(it) => { if (!it.content.includes('bad')) return 0; fs.appendFileSync(${JSON.stringify(log.path('log'))}, '.'); throw new Error('No.'); }`;
    const source = moduleConfig(matchRule('R', failing))['debt.config.mjs'];
    await open(repository({ 'debt.config.mjs': `import fs from 'node:fs';\n${source}` }));
    for (const text of ['1', '2'])
      expect([...(await analyzer.review({ 'a.ts': 'bad', 'b.ts': text })).failures]).toEqual([
        ['a.ts', expect.stringMatching(/^Rule R failed on a\.ts: .*No\./)],
      ]);
    expect(log.read('log')).toBe('.');
    const all = Object.fromEntries([...'abcde'].map((name) => [`${name}.ts`, 'bad']));
    await expect(analyzer.review(all)).rejects.toThrow('Rule R failed on');
    expect((await analyzer.review({ 'a.ts': 'good' })).failures.size).toBe(0);
  });
});

describe('a rule that never returns', () => {
  /** The rule notes its process id before it starts to spin. */
  async function openSpinning(ruleTimeoutMs: number) {
    const notes = new Folder();
    const spin = `(it) => { if (it.content !== 'spin') return 1; fs.writeFileSync(${JSON.stringify(notes.path('pid'))}, String(process.pid)); for (;;); }`;
    const source = moduleConfig(matchRule('LOOP', spin), `limits: { ruleTimeoutMs: ${ruleTimeoutMs} },`)[
      'debt.config.mjs'
    ];
    await open(repository({ 'debt.config.mjs': `import fs from 'node:fs';\n${source}` }));
    return async () => {
      await eventually(() => expect(existsSync(notes.path('pid')) && notes.read('pid')).toBeTruthy());
      return Number(notes.read('pid'));
    };
  }
  const errorOf = (call: Promise<unknown>) =>
    call.then(
      () => 'none',
      ({ message }) => message,
    );

  it('is stopped and named, and the analyzer lives on', async () => {
    await openSpinning(1500);
    expect(await errorOf(analyzer.scanText('a.ts', 'spin'))).toMatch(
      /^Rule LOOP failed on a\.ts: it did not finish/,
    );
    expect(await analyzer.scanText('a.ts', 'fine')).toHaveLength(1);
  });

  it('is ended by cancelling its call, but not by cancelling one that waits', async () => {
    const spinning = await openSpinning(3_600_000);
    const [first, second] = [new AbortController(), new AbortController()];
    const calls = [first, second].map(({ signal }) => errorOf(analyzer.scanText('a.ts', 'spin', { signal })));
    const pid = await spinning();
    second.abort(new Error('Second.'));
    expect([await calls[1], isAlive(pid)]).toEqual(['Second.', true]);
    first.abort(new Error('First.'));
    expect(await calls[0]).toBe('First.');
    expect(await analyzer.scanText('a.ts', 'fine')).toHaveLength(1);
    await eventually(() => expect(isAlive(pid)).toBe(false));
  });

  it('is gone once the analyzer is closed, which then refuses calls', async () => {
    const spinning = await openSpinning(3_600_000);
    const call = errorOf(analyzer.scanText('a.ts', 'spin'));
    const pid = await spinning();
    await analyzer.close();
    expect([isAlive(pid), await call, await errorOf(analyzer.check())]).toEqual([
      false,
      'This analyzer is closed.',
      'This analyzer is closed.',
    ]);
  });
});

slowIt('does not grow over a thousand calls', () => {
  const folder = repository({ ...config(), 'a.ts': '// TODO\n', 'b.ts': '' });
  // Each call has a new text of 20 KB with 40 findings. Keeping either would show as megabytes.
  const script = `(async () => {
    const analyzer = await require(${JSON.stringify(built('index.js'))}).openAnalyzer();
    const { signal } = new AbortController();
    const sizes = [];
    for (let call = 1; call <= 1300; call++) {
      const text = ('// TODO ' + call + ' '.repeat(500) + '\\n').repeat(40);
      if (call % 50 === 1) analyzer.invalidate();
      await [() => analyzer.review({ 'a.ts': text }, { signal }), () => analyzer.compare({ unsaved: { 'b.ts': text } }), () => analyzer.scanText('c.ts', text), () => analyzer.check()][call % 4]();
      if (call !== 300 && call !== 1300) continue;
      // Freed buffers are given back a little later, and the code that V8 compiles meanwhile is no leak.
      const samples = [];
      for (; samples.length < 5; await new Promise((resolve) => setTimeout(resolve, 50))) {
        gc();
        const [memory, code] = [process.memoryUsage(), require('v8').getHeapCodeStatistics()];
        samples.push(memory.heapUsed + memory.arrayBuffers - code.code_and_metadata_size - code.bytecode_and_metadata_size);
      }
      sizes.push(Math.min(...samples));
    }
    console.log(sizes[1] - sizes[0]);
  })()`;
  const { stdout, stderr } = run(process.execPath, ['--expose-gc', '-e', script], folder.root);
  expect(stderr).toBe('');
  expect(parseInt(stdout)).toBeLessThan(1_000_000);
});
