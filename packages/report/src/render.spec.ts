import { stripVTControlCharacters } from 'node:util';
import { fullCheck, fullCompare, fullWalk } from './fixtures/samples';
import { render } from './render';

describe.each([fullCheck, fullCompare, fullWalk])('a $kind', (result) => {
  it('is its own JSON report', async () => {
    expect(JSON.parse(await render(result, 'json'))).toEqual(result);
  });

  it('reads the same with and without colour', async () => {
    const [plain, colored] = [
      await render(result, 'standard'),
      await render(result, 'standard', { color: true }),
    ];
    expect(colored).not.toBe(plain);
    expect(stripVTControlCharacters(colored)).toBe(plain);
  });
});

it('names the formats that a kind of result has', async () => {
  await expect(render(fullWalk, 'sarif')).rejects.toThrow(
    'A walk report has no format "sarif". Use one of: standard, json, markdown, html.',
  );
});
