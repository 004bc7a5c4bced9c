// npm run replay -- <path to a clone> [commits]
// Gates each recent commit against its parent, and lists what there is to read: the findings that
// were added or hidden, and those on a written line that were taken for old. A clone without a config gets init's.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { ChangedFinding, Compare } from '@nx-debt/core';
import type { Analyzer } from '@nx-debt/engine';
import { CHECKOUT, CLI } from './contenders';
import { expectEqual } from './measure';
import { git } from './repositories';

type Listed = Pick<ChangedFinding, 'rule' | 'path' | 'line' | 'text'>;

const { openAnalyzer } = createRequire(__filename)(join(CHECKOUT, 'dist/index.js')) as {
  openAnalyzer(this: void, options: { cwd: string }): Promise<Analyzer>;
};

/** A copy with the files that the clone has checked out, and with a config. */
function copyOf(clone: string, folder: string): string {
  git(clone, ['clone', '--quiet', '--shared', '--no-checkout', '.', folder]);
  const sparse = resolve(clone, git(clone, ['rev-parse', '--git-path', 'info/sparse-checkout']));
  if (existsSync(sparse)) {
    git(folder, ['config', 'core.sparseCheckout', 'true']);
    copyFileSync(sparse, join(folder, '.git/info/sparse-checkout'));
  }
  git(folder, ['checkout', '--quiet', '--detach', git(clone, ['rev-parse', 'HEAD'])]);
  const config = readdirSync(clone).find((name) => name.startsWith('debt.config.'));
  if (config) copyFileSync(join(clone, config), join(folder, config));
  else execFileSync(process.execPath, [CLI, 'init'], { cwd: folder });
  return folder;
}

/** The findings of a commit on the lines that git shows as written, but for whitespace. */
async function onWrittenLines(
  analyzer: Analyzer,
  cwd: string,
  { base, head, files }: Compare,
): Promise<Listed[]> {
  const found: Listed[] = [];
  for (const { path, previousPath } of files.filter(({ after }) => after > 0)) {
    const paths = [path, previousPath ?? path].map((it) => `:(literal)${it}`);
    const diff = git(cwd, ['diff', '-U0', '-w', '-M', base.hash, head.ref, '--', ...paths]);
    const hunks = [...diff.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm)].map(([, start, count = 1]) => ({
      start: Number(start),
      end: Number(start) + Number(count),
    }));
    const text = execFileSync('git', ['show', `${head.ref}:${path}`], {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    const lines = text.split('\n');
    for (const { rule, line = 0 } of await analyzer.scanText(path, text)) {
      if (hunks.some(({ start, end }) => start <= line && line < end))
        found.push({ rule, path, line, text: lines[line - 1]?.trim().slice(0, 200) });
    }
  }
  return found;
}

async function replay(cwd: string, count: number): Promise<void> {
  const analyzer = await openAnalyzer({ cwd });
  const totals = { commits: 0, failed: 0, added: 0, hidden: 0, old: 0 };
  try {
    const { revisions } = await analyzer.walk({ by: 'commit', revlength: count + 1 });
    for (const [index, { hash, score }] of revisions.slice(1).entries()) {
      const parent = revisions[index] as (typeof revisions)[number];
      const result = await analyzer.compare({ base: parent.hash, head: hash });
      expectEqual(`The delta of ${hash}`, result.delta, score - parent.score);
      const placeOf = ({ rule, path, line = 0 }: Listed): string => `${rule} ${path}:${line}`;
      const blamed = new Set(result.added.map(placeOf));
      const old = (await onWrittenLines(analyzer, cwd, result)).filter((it) => !blamed.has(placeOf(it)));
      const lists = { added: result.added, hidden: result.hidden ?? [], old };
      for (const name of ['added', 'hidden', 'old'] as const) {
        for (const it of lists[name])
          console.log(`${hash.slice(0, 8)} ${name} ${placeOf(it)} ${it.text ?? ''}`);
        totals[name] += lists[name].length;
      }
      totals.commits++;
      if (!result.gate.passed) totals.failed++;
    }
  } finally {
    await analyzer.close();
  }
  console.log(
    `Each delta is the difference of the scores that walk gives. Totals: ${JSON.stringify(totals)}`,
  );
}

const [clone, count = '500'] = process.argv.slice(2);
if (clone === undefined) throw new Error('Give the path to a clone.');
const scratch = mkdtempSync(join(tmpdir(), 'nx-debt-replay-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
void replay(copyOf(resolve(process.env.INIT_CWD ?? '.', clone), join(scratch, 'clone')), Number(count));
