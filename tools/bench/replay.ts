// npm run replay -- <path to a clone> [commits]
// Compares each recent commit with its parent, holds the delta to the plain loop's scores, and lists what was added.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Compare } from '@nx-debt/core';
import { CLI, scoreAt } from './contenders';
import { expectEqual } from './measure';
import { copyClone, git } from './repositories';

const [clone, count = '200'] = process.argv.slice(2);
if (clone === undefined) throw new Error('Give the path to a clone.');
const scratch = mkdtempSync(join(tmpdir(), 'nx-debt-replay-'));

try {
  const cwd = copyClone(resolve(process.env.INIT_CWD ?? '.', clone), join(scratch, 'clone'));
  const commits = git(cwd, ['rev-list', '--first-parent', `--max-count=${count}`, 'HEAD']).split('\n');
  let after = scoreAt(cwd, 'HEAD');
  for (const commit of commits) {
    const before = scoreAt(cwd, `${commit}^`);
    const args = [
      CLI,
      'compare',
      '--base',
      `${commit}^`,
      '--head',
      commit,
      '--fail-on',
      'never',
      '-f',
      'json',
    ];
    const { delta, added } = JSON.parse(
      execFileSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 }),
    ) as Compare;
    expectEqual(`The delta of ${commit}`, delta, after - before);
    for (const { rule, path, line = 0, text = '' } of added)
      console.log(`${commit.slice(0, 8)} ${rule} ${path}:${line} ${text}`);
    after = before;
  }
  console.log(`The delta of each of ${commits.length} commits is the difference of the full scores.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
