import { check, compare, repository } from '@nx-debt/testing';

const config = (amount) => `export default {
  gate: { failOn: 'new' },
  toolRules: [{ id: 'A', title: 'A', debtScore: 2, amount: ${amount}, tool: { command: ['node', 'tool.js'], format: 'lines' } }],
};`;

const workspace = () =>
  repository({
    'debt.config.mjs': config('/weighs (\\d+)/'),
    'tool.js': "console.log(`a.txt:1:1: weighs ${require('node:fs').readFileSync('a.txt').length} of 10`);",
    'a.txt': 'a'.repeat(30),
  });

test('an amount may fall and never rise', async () => {
  const folder = workspace();
  expect((await check(folder)).score).toBe(60);
  const judge = async (size) => {
    folder.write({ 'a.txt': 'a'.repeat(size) });
    const { delta, gate } = await compare(folder, { base: 'HEAD' });
    return [delta, gate.reasons];
  };
  expect(await judge(25)).toEqual([-10, []]);
  expect(await judge(31)).toEqual([2, [expect.stringContaining('adds an amount of 1,')]]);
});

test('a message without the number counts 1, with a warning, also where the run is cached', async () => {
  const folder = workspace();
  await check(folder);
  folder.write({ 'debt.config.mjs': config('/costs (\\d+)/') });
  const { score, warnings } = await check(folder);
  expect([score, warnings]).toEqual([2, [expect.stringMatching(/^A: "amount" finds no number.*weighs 30/)]]);
});
