import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { check, compare, finding, manyFindings, rule } from '../fixtures/results';
import { fullCheck, fullCompare } from '../fixtures/samples';
import { sarifErrors } from '../fixtures/sarif-errors';
import { render } from '../render';
import { codeScanningWarning } from './code-scanning';

const logOf = async (result) => JSON.parse(await render(result, 'sarif', { version: '1.2.3' }));
const runOf = async (result) => (await logOf(result)).runs[0];
const notesOf = (run) => run.invocations[0].toolExecutionNotifications.map(({ message }) => message.text);

describe('SARIF', () => {
  it('is valid against the official schema', async () => {
    for (const result of [fullCheck, fullCompare, check([]), compare([])]) {
      expect(sarifErrors(await logOf(result))).toEqual([]);
    }
    expect(sarifErrors({ version: '2.1.0', runs: [{ tool: {} }] })).not.toEqual([]);
  });

  it('carries the end of a finding', async () => {
    const { results } = await runOf(check([finding('TODO', 'a.ts', 2, { endLine: 4, endColumn: 1 })]));
    expect(results[0].locations[0].physicalLocation.region).toEqual({
      startLine: 2,
      startColumn: 3,
      endLine: 4,
      endColumn: 1,
    });
  });

  it('holds one run, with the added and the hidden findings of a compare', async () => {
    const { runs } = await logOf({ ...fullCompare, workspace: 'web' });
    expect(runs).toHaveLength(1);
    expect(runs[0].tool.driver).toMatchObject({ name: 'nx-debt', semanticVersion: '1.2.3' });
    expect(runs[0].results.map(({ ruleId }) => ruleId)).toEqual(['TS_IGNORE', 'LONG', 'TODO', 'TODO']);
    expect(runs[0].results.map(({ suppressions }) => suppressions?.[0].kind ?? 'open')).toEqual([
      'open',
      'external',
      'open',
      'inSource',
    ]);
    expect(runs[0].results[0]).toEqual({
      ruleId: 'TS_IGNORE',
      level: 'error',
      message: { text: 'Silenced type error (debt score 5)' },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: 'web/shop/cart.ts' },
            region: { startLine: 12, startColumn: 3, endLine: 12 },
          },
        },
      ],
      partialFingerprints: { primaryLocationLineHash: 'TS_IGNORE-shop/cart.ts-12' },
    });
  });

  it('encodes paths, and puts a finding without a place on line 1', async () => {
    const { results } = await runOf(check([finding('LOG', 'c:é/[id] #1?%.ts', undefined, { count: 3 })]));
    expect(results[0]).toMatchObject({
      level: 'note',
      message: { text: 'Stray log (3 findings, debt score 6)' },
    });
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'c%3A%C3%A9/%5Bid%5D%20%231%3F%25.ts' },
      region: { startLine: 1, startColumn: 1, endLine: 1 },
    });
  });

  it('keeps links and placeholders out of messages', async () => {
    const { results } = await runOf(check([finding('TODO', 'a.ts', 1, { message: '[here](0) {0}' })]));
    expect(results[0].message.text).toBe('Open note: \\[here\\](0) {{0}} (debt score 1)');
  });

  it("keeps rules within GitHub's limits, and fills the texts it requires", async () => {
    const tags = ['same', 'same', ...Array.from({ length: 30 }, (_, index) => `tag${index}`)];
    const rules = [rule('A', 'a'.repeat(2000), 1, { tags }), rule('B', '', 1)];
    const [long, bare] = (await runOf(check([], {}, rules))).tool.driver.rules;
    expect(long.shortDescription.text).toHaveLength(1024);
    expect(long.fullDescription.text).toHaveLength(1024);
    expect(long.properties.tags).toEqual(tags.slice(1, 21));
    expect(bare).toMatchObject({
      shortDescription: { text: 'B' },
      fullDescription: { text: 'B' },
      help: { text: 'B' },
    });
  });

  it('reports skipped files and warnings', async () => {
    expect(notesOf(await runOf(fullCheck))).toEqual([
      'Skipped ui/huge.js: It is over 10 MB.',
      'ui/debt.config.ts matches no file.',
    ]);
  });

  it('keeps the worst 25,000 results, and says so', async () => {
    const run = await runOf(check(manyFindings(26_000)));
    expect(run.results).toHaveLength(25_000);
    expect(run.results.filter(({ level }) => level === 'note')).toHaveLength(5500);
    expect(notesOf(run)).toEqual([
      "1000 of 26000 results are left out to fit GitHub's limits. The worst are kept.",
      expect.stringContaining('code scanning keeps only 5000 of these 26000 results'),
    ]);
  });

  it('warns from the first result that code scanning would drop', () => {
    const warnings = [5000, 5001].map((count) => codeScanningWarning(check(manyFindings(count))));
    expect(warnings).toEqual([undefined, expect.stringContaining('5000 of these 5001')]);
  });

  it('stays under 10 MB gzipped', async () => {
    const noise = (seed: number) =>
      createHash('shake256', { outputLength: 720 }).update(`${seed}`).digest('base64');
    const findings = manyFindings(14_000).map((it, index) => ({ ...it, message: noise(index) }));
    const text = await render(check(findings), 'sarif');
    expect(gzipSync(text).length).toBeLessThanOrEqual(10_000_000);
    expect(text).toMatch(/\d+ of 14000 results are left out/);
  });
});
