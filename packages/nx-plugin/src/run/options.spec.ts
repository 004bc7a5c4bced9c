import debt from '../../../../schemas/nx/debt.json';
import { parseNxCommand } from '../nx-command';
import { withAcceptAsTyped, workspaceOptions } from './options';

it.each([
  [['false'], false],
  [['curly,no-var'], ['curly', 'no-var']],
])('tells --no-code from --code: %j', (words, code) => {
  expect(workspaceOptions({}, { overrides: new Map([['code', words]]) }, debt.properties)).toEqual({ code });
});

describe('--accept', () => {
  const accept = ['A, B -- the reason, with a comma', 'C -- x=1'];
  const command = parseNxCommand(['affected', '--accept', accept[0], `--accept=${accept[1]}`, '--no-strict']);

  it('is not split where no task runs', () => {
    const schemas = { accept: {}, strict: { type: 'boolean' } };
    expect(workspaceOptions({}, command, schemas)).toEqual({ accept, strict: false });
  });

  it('is whole again after Nx has split it for a task', () => {
    expect(withAcceptAsTyped({ accept: accept[0].split(',') }, command)).toEqual({ accept });
    expect(withAcceptAsTyped({ accept }, parseNxCommand(['affected']))).toEqual({ accept });
    expect(withAcceptAsTyped({}, command)).toEqual({});
  });
});
