import { runCommand } from './run-command';

it('stops a program that prints without end', () =>
  expect(
    runCommand({ line: ['yes'], shown: 'yes', cwd: '.', env: process.env, timeoutMs: 100_000 }),
  ).rejects.toThrow(/printed more than 200 MB. It printed:\n {2}y\n/));
