import { compare, finding } from '../fixtures/results';
import { render } from '../render';

const first =
  'A project that has the tag "scope:shop" may only depend on libraries that have the tag "scope:shared":';
const result = compare([
  { ...finding('TODO', 'a.ts', 1), code: 'boundaries', message: `${first}\n  - ledger` },
]);

it.each([
  ['standard', /"scope:shared":\n +- ledger\n/],
  ['github', /"scope:shared":%0A {2}- ledger/],
  ['unix', /"scope:shared": - ledger/],
  ['markdown', /<br>- ledger/],
])('the format %s has all of a long message of two lines', async (format, end) =>
  expect(await render(result, format)).toMatch(end),
);
