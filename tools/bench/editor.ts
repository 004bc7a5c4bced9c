// npx jiti tools/bench/editor.ts [path to a clone] [--edits N] [--commits N]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Check } from '@nx-debt/core';
import { Editor } from '../testing/editor';
import { expectEqual, runOnce } from './measure';
import { copyClone, generateRepository, git } from './repositories';

const CLI = join(__dirname, '../../dist/nx-debt.js');
const CONFIG = 'presets.config.json';
const PRESETS = ['recommended', 'typescript', 'react', 'testing'].map((name) => `nx-debt:${name}`);
const ROUNDS = 10;

const share = (values: number[], part: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * part)] as number;

/** The resident memory of a process and of its children. */
function megabytesOf(pid: number | undefined): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const own = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter((row) => row.slice(0, 2).includes(pid as number));
  return Math.round(own.reduce((sum, [, , kilobytes = 0]) => sum + kilobytes, 0) / 1024);
}

/**
 * Types into a file with findings, on a branch of the last `commits` commits, and prints how long its diagnostics
 * take beside a warm check. The two take turns, so that a busy moment of the machine falls on both.
 */
export async function benchEditor(cwd: string, { edits = 5000, commits = 3 } = {}): Promise<void> {
  writeFileSync(join(cwd, CONFIG), JSON.stringify({ extends: PRESETS, include: '**/*.{ts,tsx,js,jsx}' }));
  const args = [CLI, 'check', '--config', CONFIG];
  const { files } = JSON.parse(
    execFileSync(process.execPath, [...args, '-f', 'json'], { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 }),
  ) as Check;
  const texts = files.map(({ path }) => ({ path, text: readFileSync(join(cwd, path), 'utf8') }));
  const { path, text } = texts.sort((a, b) => a.text.length - b.text.length)[
    Math.floor(texts.length * 0.75)
  ] as (typeof texts)[number];

  const editor = new Editor(cwd, [
    CLI,
    'lsp',
    '--stdio',
    '--config',
    CONFIG,
    '--revision',
    `HEAD~${commits}`,
  ]);
  const [checks, waits, memory]: [number[], number[], number[]] = [[], [], []];
  try {
    await editor.initialize();
    await editor.open(path);
    const countNew = async (): Promise<number> =>
      (await editor.diagnostics(path)).filter(({ severity }) => severity !== 4).length;
    const before = await countNew();
    for (let round = 0; round < ROUNDS; round++) {
      checks.push(runOnce({ name: 'warm check', cwd, args }).seconds * 1000);
      for (let edit = 0; edit < edits / ROUNDS; edit++) {
        const start = performance.now();
        await editor.type(
          path,
          `${text}\nexport let typed${waits.length}: ${edit % 2 ? 'any' : 'string'};\n`,
        );
        const found = await countNew();
        waits.push(performance.now() - start);
        expectEqual('The number of new findings', found, before + (edit % 2));
      }
      memory.push(megabytesOf(editor.child.pid));
    }
  } finally {
    await editor.quit();
    rmSync(join(cwd, CONFIG));
  }
  const changed = git(cwd, ['diff', '--name-only', `HEAD~${commits}`]).split('\n').length;
  const [check, wait] = [share(checks, 0.5), share(waits, 0.5)];
  console.log(
    `${waits.length} edits of a file of ${text.length} characters, on a branch that changes ${changed} files, with the presets`,
  );
  console.log(`warm check: ${check.toFixed(0)} ms`);
  console.log(
    `edit to diagnostics: ${wait.toFixed(1)} ms, ${(wait / check).toFixed(2)} of a warm check; 95% within ${share(waits, 0.95).toFixed(1)} ms`,
  );
  console.log(`memory of the server and its workers after each tenth of the edits: ${memory.join(', ')} MB`);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { edits: { type: 'string', default: '5000' }, commits: { type: 'string', default: '3' } },
  });
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'nx-debt-bench-')));
  const [[clone], commits, folder] = [positionals, Number(values.commits), join(scratch, 'clone')];
  try {
    const cwd = clone
      ? copyClone(resolve(clone), folder)
      : generateRepository(folder, { files: 4500, projects: 100, commits: commits + 1 });
    await benchEditor(cwd, { edits: Number(values.edits), commits });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (process.argv[1] === __filename) void main();
