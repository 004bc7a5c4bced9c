import { execFileSync } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Check, Compare, Walk } from '@nx-debt/core';
import { type Contender, expectEqual } from './measure';
import { git } from './repositories';

export const CHECKOUT = join(__dirname, '../..');
export const CLI = join(CHECKOUT, 'dist/nx-debt.js');
const PLAIN_LOOP = join(__dirname, 'plain-loop.mjs');

export interface Expected {
  score: number;
  files: number;
  patterns: string[];
  include: string[];
  exclude: string[];
}

export const expectedIn = (cwd: string): Expected =>
  JSON.parse(execFileSync(process.execPath, [PLAIN_LOOP], { cwd, encoding: 'utf8' })) as Expected;

export const remover =
  (cwd: string, ...paths: string[]) =>
  (): void =>
    paths.forEach((path) => rmSync(join(cwd, path), { recursive: true, force: true }));

/** A cold and then a warm check. */
export function checks(
  cli: string,
  cwd: string,
  { score, files }: Expected,
  suffix = '',
): [Contender, Contender] {
  const checkOf = (name: string, scanned: number): Contender => ({
    name: name + suffix,
    cwd,
    args: [cli, 'check', '-f', 'json'],
    verify(stdout) {
      const result = JSON.parse(stdout) as Check;
      expectEqual(`The score of ${name}`, result.score, score);
      expectEqual(`The number of files that ${name} scanned`, result.stats.scanned, scanned);
    },
  });
  return [{ ...checkOf('cold check', files), prepare: remover(cwd, '.debt') }, checkOf('warm check', 0)];
}

function scoreAt(cwd: string, revision: string): number {
  const head = git(cwd, ['rev-parse', 'HEAD']);
  git(cwd, ['checkout', '--quiet', '--detach', revision]);
  const { score } = expectedIn(cwd);
  git(cwd, ['checkout', '--quiet', '--detach', head]);
  return score;
}

/** `cwd` is a checkout that has been worked in, so git's index is settled. */
export function commands(cli: string, cwd: string, expected: Expected): Contender[] {
  const [cold, warm] = checks(cli, cwd, expected, ', settled checkout');
  const delta = expected.score - scoreAt(cwd, 'HEAD~10');
  let [edited, edits] = ['', 0];
  return [
    { name: 'node -e 0', cwd, args: ['-e', '0'] },
    { name: 'plain loop', cwd, args: [PLAIN_LOOP] },
    cold,
    {
      ...warm,
      verify: (stdout) => (
        warm.verify?.(stdout),
        (edited = (JSON.parse(stdout) as Check).files.at(-1)?.path ?? '')
      ),
    },
    {
      ...warm,
      name: 'check after one edit',
      prepare: () => appendFileSync(join(cwd, edited), ' '.repeat(++edits)),
      verify(stdout) {
        const { score, stats } = JSON.parse(stdout) as Check;
        expectEqual(
          'The score and the files scanned after one edit',
          `${score} ${stats.scanned}`,
          `${expected.score} 1`,
        );
      },
      restore: () => git(cwd, ['checkout', '--', edited]),
    },
    {
      ...cold,
      name: 'cold compare, ten commits',
      args: [cli, 'compare', '--revision', 'HEAD~10', '--fail-on', 'never', '-f', 'json'],
      verify: (stdout) => expectEqual('The delta', (JSON.parse(stdout) as Compare).delta, delta),
    },
    {
      ...cold,
      name: 'cold walk, 2,000 commits',
      args: [cli, 'walk', '--by', 'commit', '-n', '2000', '-f', 'json'],
      rounds: 3,
      verify(stdout) {
        const scores = (JSON.parse(stdout) as Walk).revisions.map(({ score }) => score);
        expectEqual(
          'The walked scores',
          `${scores.at(-11)} ${scores.at(-1)}`,
          `${expected.score - delta} ${expected.score}`,
        );
      },
    },
  ];
}
