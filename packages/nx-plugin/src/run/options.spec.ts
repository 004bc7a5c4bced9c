import debt from '../../../../schemas/nx/debt.json';
import { workspaceOptions } from './options';

it.each([
  [['false'], false],
  [['curly,no-var'], ['curly', 'no-var']],
])('tells --no-code from --code: %j', (words, code) => {
  expect(workspaceOptions({}, { overrides: new Map([['code', words]]) }, debt.properties)).toEqual({ code });
});
