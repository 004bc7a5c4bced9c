import { check, finding } from '../fixtures/results';
import { fullCompare } from '../fixtures/samples';
import { render } from '../render';

describe('the GitLab Code Quality report', () => {
  it('lists the findings of a check from the repository root, worst first', async () => {
    const findings = [finding('LOG', 'a.ts', 4), finding('LONG', 'a.ts'), finding('TS_IGNORE', 'a.ts', 9)];
    expect(JSON.parse(await render(check(findings, { workspace: 'web' }), 'gitlab'))).toEqual([
      {
        description: 'Silenced type error (debt score 5)',
        check_name: 'TS_IGNORE',
        fingerprint: 'web/TS_IGNORE-a.ts-9',
        severity: 'critical',
        location: { path: 'web/a.ts', lines: { begin: 9 } },
      },
      expect.objectContaining({ severity: 'minor', location: { path: 'web/a.ts', lines: { begin: 1 } } }),
      expect.objectContaining({ severity: 'info', check_name: 'LOG' }),
    ]);
  });

  it('lists only what a compare added or hid', async () => {
    const issues = JSON.parse(await render(fullCompare, 'gitlab'));
    expect(issues.map(({ location }) => location.path)).toEqual([
      'shop/cart.ts',
      'shop/old.ts',
      'ui/button.tsx',
      'shop/tax.ts',
    ]);
  });

  it('is an empty array without findings', async () => {
    expect(await render(check([]), 'gitlab')).toBe('[]\n');
  });
});
