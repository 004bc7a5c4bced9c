import { compare, failure, finding, gate } from '../fixtures/results';
import { render } from '../render';
import { renderFailure } from '../terminal/project-failure';

const result = {
  ...compare([], []),
  hidden: [
    { ...finding('TS_IGNORE', 'shop/fresh.ts', 3), cause: 'generated', isNew: true },
    { ...finding('TS_IGNORE', 'shop/agreed.ts', 5), cause: 'ignore', isNew: true, hasReason: true },
    { ...finding('GONE', 'ui/old.ts', 7), cause: 'config', isNew: false },
    { ...finding('TODO', 'ui/vanished.ts', 9), cause: 'unproven', isNew: false },
  ],
  gate: gate(failure('shop hides one.', ['shop'], ['TS_IGNORE'])),
};

it.each(['standard', 'markdown', 'github', 'gitlab', 'sarif'])(
  '%s names each hidden finding and its cause',
  async (format) => {
    const text = await render(result, format, { columns: 200 });
    for (const part of ['fresh.ts', 'agreed.ts', 'old.ts', 'new, and hidden by a mark of generated code'])
      expect(text).toContain(part);
    expect(text).toMatch(/(?<!new, and )hidden by an edit of the config/);
    expect(text).toContain('no longer reported, but with no proof of a fix');
  },
);

it('gives only a new one without a reason the level of its rule', async () => {
  const issues = JSON.parse(await render(result, 'gitlab'));
  expect(Object.fromEntries(issues.map(({ location, severity }) => [location.path, severity]))).toEqual({
    'shop/fresh.ts': 'critical',
    'shop/agreed.ts': 'info',
    'ui/old.ts': 'info',
    'ui/vanished.ts': 'info',
  });
});

it('lists only that one where a list means work, and counts all in filesOnly', async () => {
  expect(await render(result, 'unix')).toMatch(
    /^shop\/fresh.ts:3:\d+: .* hidden by a mark .*\[TS_IGNORE\]\n$/,
  );
  expect(renderFailure(result, 'shop', {}).match(/\w+\.ts/g)).toEqual(['fresh.ts']);
  expect(await render(result, 'filesOnly')).toContain('Hidden: 4 findings.');
});
