import { check, compare, failure, finding, gate } from '../fixtures/results';
import { sarifErrors } from '../fixtures/sarif-errors';
import { packResult } from '../html/data/pack-result';
import { movementOf, otherParts } from '../html/model/change-files';
import { changeRows } from '../html/model/filter-changes';
import { render } from '../render';

const REVERT = 'the new client loses orders';
const VENDORED = 'vendored as it is';
const added = finding('TODO', 'shop/note.ts', 1);
const result = compare([added], [finding('LOG', 'shop/log.ts', 2)], {
  accepted: [{ ...finding('TS_IGNORE', 'shop/cart.ts', 12), reason: REVERT }],
  hidden: [
    {
      ...finding('TS_IGNORE', 'shop/vendor.ts', 3),
      cause: 'generated',
      isNew: true,
      hasReason: true,
      reason: VENDORED,
    },
  ],
});

it.each(['standard', 'markdown', 'github', 'gitlab', 'sarif'])(
  '%s shows each accepted finding with its reason',
  async (format) => {
    const text = await render(result, format, { columns: 200 });
    for (const part of ['cart.ts', REVERT, 'vendor.ts', VENDORED]) expect(text).toContain(part);
  },
);

it('gives figures that add up to the change', async () => {
  const terminal = await render(result, 'standard', { columns: 200 });
  expect(terminal).toMatch(/\+4 +shop +score 1 added, 5 accepted, 2 fixed\n/);
  expect(terminal).toMatch(/Accepted +1 finding, \+5, scored, but left out of the gate/);
  expect(await render(result, 'markdown')).toContain('| `shop` | 1 | 5 | 2 | **+4** |');
});

it("gives the dashboard each reason, and the accepted part of the score's change", () => {
  const data = packResult(result, {});
  expect(
    changeRows(data, data.change).flatMap(({ list, reason }) => (reason ? [[list, reason]] : [])),
  ).toEqual([
    ['accepted', REVERT],
    ['generated', VENDORED],
  ]);
  expect(otherParts(movementOf(changeRows(data, data.change), result.delta), 'files')).toBe('+5 accepted');
});

it('only notes it for a code host, whatever the severity of its rule', async () => {
  expect(await render(result, 'github')).toMatch(/^::notice file=shop\/cart.ts,.*accepted because: the new/m);
  const issues = JSON.parse(await render(result, 'gitlab'));
  expect(issues.map(({ severity }) => severity)).toEqual(['info', 'info', 'minor']);
  const sarif = JSON.parse(await render(result, 'sarif'));
  expect(sarifErrors(sarif)).toEqual([]);
  expect(sarif.runs[0].results.map(({ level, suppressions }) => [level, suppressions])).toEqual([
    ['note', [{ kind: 'external', justification: REVERT }]],
    ['note', [{ kind: 'external', justification: VENDORED }]],
    ['warning', undefined],
  ]);
});

it('leaves it out of a list of work, and counts it in filesOnly', async () => {
  expect(await render(result, 'unix')).toMatch(/^shop\/note.ts:1:3: .*\n$/);
  expect(await render(result, 'filesOnly')).toContain(`Accepted: 1 finding, because: ${REVERT}`);
});

it.each(['standard', 'markdown'])('%s tells once how to accept what failed the gate', async (format) => {
  const hints = async (it) =>
    (await render(it, format, { columns: 200 })).split('`Debt-Accept: RULE -- reason`').length - 1;
  const failed = failure('shop adds one.', ['shop'], ['TODO']);
  expect(await hints({ ...result, gate: gate(failed, { ...failed, kind: 'hidden' }) })).toBe(1);
  expect(await hints(result)).toBe(0);
  expect(await hints(check([added], { gate: gate({ ...failed, kind: 'budget' }) }))).toBe(0);
});
