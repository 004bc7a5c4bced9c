import { writeFileSync } from 'node:fs';
import { TODO, compare, config, places, repository, rule } from '@nx-debt/testing';

const fileRules = [TODO, rule('ANY', { text: 'any' })];

/** A branch whose commits have these messages, and which adds one TODO. */
function branch(messages: string[], settings = {}, edits = {}) {
  const folder = repository({ ...config({ fileRules, ...settings }), 'a.ts': '' });
  folder.commit('Earlier\n\nDebt-Accept: TODO, ANY -- for another change');
  folder.git('switch', '-qc', 'change');
  folder.write({ 'a.ts': '// TODO one\n', ...edits });
  messages.forEach((message) => folder.commit(message));
  return folder;
}

it('takes the line from any commit of the change, and keeps the debt in the score', async () => {
  const result = await compare(branch(['Revert\n\nDebt-Accept: TODO -- it loses orders', 'Tidy']));
  expect(result).toMatchObject({
    gate: { passed: true },
    delta: 1,
    added: [],
    accepted: [{ path: 'a.ts', rule: 'TODO', reason: 'it loses orders' }],
  });
});

it('takes the option too, and accepts only the rules that it names', async () => {
  const folder = branch(['Add'], {}, { 'b.ts': 'let x: any;' });
  const { added, accepted, gate } = await compare(folder, { accept: 'ANY -- agreed' });
  expect([places(added), places(accepted), gate.passed]).toEqual([['a.ts:1 TODO'], ['b.ts:1 ANY'], false]);
});

it.each([
  ['TODO', 'it has no reason'],
  ['-- agreed', 'it has no rule'],
  ['TOOD -- agreed', 'Did you mean "TODO"?'],
])('accepts nothing for "%s", and says so', async (text, words) => {
  expect(await compare(branch([`Add\n\nDebt-Accept: ${text}`]))).toMatchObject({
    gate: { passed: false },
    warnings: [expect.stringContaining(words)],
  });
});

it.each([
  ['the base', { gate: { accept: false } }, config({ fileRules })],
  ['the head', {}, config({ fileRules, gate: { accept: false } })],
])('is switched off by %s', async (_, settings, edits) => {
  expect(await compare(branch(['Add\n\nDebt-Accept: TODO -- agreed'], settings, edits))).toMatchObject({
    gate: { passed: false },
    warnings: [expect.stringContaining('gate.accept is false')],
  });
});

it("passes over the lines in a clone that is too shallow to tell the change's commits from the base's", async () => {
  const folder = branch(['Add\n\nDebt-Accept: TODO -- agreed']);
  writeFileSync(folder.path('.git/shallow'), `${folder.git('rev-parse', 'HEAD')}\n`);
  expect(await compare(folder, { revision: 'main', commonAncestor: false })).toMatchObject({
    gate: { passed: false },
    warnings: [expect.stringContaining('too shallow')],
  });
});
