import { Folder } from '@nx-debt/testing';
import { leaveError, leaveNote, takeNote } from './run-info';

it('gives the hook each error of a run once, beside the report', () => {
  const { root } = new Folder();
  const run = { id: 'one', root, args: [], pids: [] };
  const print = { stdout: 'report', stderr: '' };
  for (const error of ['tsc failed', 'eslint failed', 'tsc failed']) leaveError(run, error);
  leaveError({ ...run, id: 'two' }, 'of another run');
  leaveNote(run, { print });
  expect(takeNote(root, 'one')).toEqual({ print, error: 'eslint failed\n\ntsc failed' });
  expect(takeNote(root, 'one')).toBeUndefined();
});
