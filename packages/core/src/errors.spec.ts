import { DebtError } from './errors';

it.each([
  [
    "could not read Password for 'https://secret@host': no",
    "could not read Password for 'https://***@host': no",
  ],
  ['git+https://ci:se@cret@host/a.git', 'git+https://***@host/a.git'],
  ['https://ci:sec/ret@host/a.git', 'https://***@host/a.git'],
  ["'https://host/a?b=1&private_token=secret' failed", "'https://host/a?b=1&private_token=***' failed"],
  ['http://host:4873/@acme/ui and https://host/ui@1', 'http://host:4873/@acme/ui and https://host/ui@1'],
])('keeps no credential of %s', (given, shown) => {
  expect(new DebtError(given).message).toBe(shown);
});
