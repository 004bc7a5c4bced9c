import debt from '../../../../schemas/nx/debt.json';
import { parseNxCommand } from '../nx-command';
import { decidingVariables, withAcceptAsTyped, workspaceOptions } from './options';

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

describe('the variables that decide a side', () => {
  const both = { NX_BASE: 'a', NX_HEAD: 'b' };
  afterEach(() => jest.restoreAllMocks());

  it.each([
    ['affected', {}, both, ['NX_BASE', 'NX_HEAD']],
    ['affected', {}, {}, []],
    ['affected', {}, { NX_BASE: '', NX_HEAD: '', TURBO_SCM_BASE: 'c' }, ['TURBO_SCM_BASE']],
    ['affected --base=main', {}, both, ['NX_HEAD']],
    ['affected --head=HEAD', {}, both, ['NX_BASE']],
    ['affected --base=main --head=HEAD', {}, both, []],
    ['affected --uncommitted', {}, both, []],
    ['affected', { staged: true }, both, []],
    ['affected', { revision: 'main', head: 'HEAD' }, both, []],
    ['run-many', {}, both, []],
    ['run-many', { revision: 'main' }, both, []],
    ['run-many', { head: 'HEAD' }, both, ['NX_BASE']],
  ])('%s with %j and %j', (args, options, env, names) => {
    jest.replaceProperty(process, 'env', env);
    expect(decidingVariables(options, parseNxCommand(args.split(' ')))).toEqual(names);
  });
});
