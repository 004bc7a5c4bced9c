import { Folder } from '@nx-debt/testing';
import { leaveError, leaveNote, takeNote } from './run-info';

it('gives the hook each error of a run once, beside the report', () => {
  const { root } = new Folder();
  const run = { id: 'one', root, args: [], isUnderDaemon: false };
  const print = { stdout: 'report', stderr: '' };
  for (const error of [
    'tsc failed',
    'lint failed in b:\n  Crash',
    'lint failed in a:\n  Crash',
    'tsc failed',
  ])
    leaveError(run, error);
  leaveError({ ...run, id: 'two' }, 'of another run');
  leaveNote(run, { print });
  expect(takeNote(root, 'one')).toEqual({
    print,
    error: 'lint failed in a:\nlint failed in b:\n  Crash\n\ntsc failed',
  });
  expect(takeNote(root, 'one')).toBeUndefined();
});
