import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const git = (cwd: string, args: string[], input?: string | Buffer): string =>
  execFileSync('git', args, { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 30, stdio: 'pipe' }).trim();

export function commitStaged(cwd: string): void {
  git(cwd, [
    '-c',
    'user.name=bench',
    '-c',
    'user.email=bench@example.com',
    'commit',
    '--quiet',
    '--no-verify',
    '--message=Sources',
  ]);
}

export function commitAll(cwd: string): void {
  git(cwd, ['add', '--all']);
  commitStaged(cwd);
}

const OWN_RULES = join(__dirname, 'rules.mjs');

/** A copy to edit, with the folders that the clone has checked out, or with all. A fresh one is as CI has it. */
export function copyClone(clone: string, folder: string, { isFresh = false, isWhole = false } = {}): string {
  git(clone, ['clone', '--quiet', '--shared', '--no-checkout', '.', folder]);
  const present = readdirSync(clone, { withFileTypes: true }).filter(
    (it) => it.isDirectory() && it.name !== '.git',
  );
  if (!isWhole) git(folder, ['sparse-checkout', 'set', '--', ...present.map(({ name }) => name)]);
  git(folder, ['checkout', '--quiet', '--detach', git(clone, ['rev-parse', 'HEAD'])]);
  const config = join(clone, 'debt.config.mjs');
  copyFileSync(existsSync(config) ? config : OWN_RULES, join(folder, 'debt.config.mjs'));
  return isFresh ? folder : settle(folder);
}

/** Git rereads the files that are as new as its index. A work tree that has stood for a second has none. */
export function settle(folder: string): string {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  git(folder, ['update-index', '-q', '--refresh', '--force-write-index']);
  return folder;
}

const DEBT = [
  '// TODO: later',
  '// @ts-ignore',
  'let value: any;',
  "const colour = '#aabbcc';",
  'getSpacing(4);',
  "getByTestId('id');",
];

/** Files of about 3 KB with one or two findings each, like an application's. The same on every run. */
function fileMaker(): () => string {
  let seed = 1;
  const random = (below: number): number => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const line = (): string =>
    random(40) === 0
      ? (DEBT[random(DEBT.length)] as string)
      : `export const item${random(1e5)} = compute(input${random(99)}, ${random(1e6)});`;
  return () => `${Array.from({ length: 10 + random(100) }, line).join('\n')}\n`;
}

/** An Nx workspace in git. Each commit after the first rewrites eight files. */
export function generateRepository(
  folder: string,
  size: { files: number; projects: number; commits: number },
): string {
  const makeFile = fileMaker();
  const pathOf = (index: number): string =>
    `libs/lib${index % size.projects}/src/part${index % 7}/file${index}.${['ts', 'tsx', 'test.tsx'][index % 3]}`;
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const commit = (index: number, files: [string, string][]): string =>
    `commit refs/heads/main\ncommitter bench <bench@example.com> ${1_600_000_000 + index * 20_000} +0000\n${data(`Change ${index}`)}` +
    files.map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`).join('');
  const times = <T>(length: number, make: (index: number) => T): T[] =>
    Array.from({ length }, (_, index) => make(index));

  const first = commit(0, [
    ['debt.config.mjs', readFileSync(OWN_RULES, 'utf8')],
    ['.gitignore', 'node_modules\n.nx\n.debt\n'],
    ['package.json', '{ "name": "bench", "private": true }'],
    ...times(size.projects, (index): [string, string] => [
      `libs/lib${index}/project.json`,
      `{ "name": "lib${index}" }`,
    ]),
    ...times(size.files, (index): [string, string] => [pathOf(index), makeFile()]),
  ]);
  const later = times(size.commits - 1, (index) =>
    commit(
      index + 1,
      times(8, (nth) => [pathOf((index * 131 + nth * 17) % size.files), makeFile()]),
    ),
  );
  mkdirSync(folder);
  git(folder, ['init', '--quiet', '--initial-branch=main']);
  git(folder, ['fast-import', '--quiet'], first + later.join(''));
  git(folder, ['checkout', '--quiet', '--force', 'main']);
  setPlugin(folder, true);
  return settle(folder);
}

export function setPlugin(folder: string, isOn: boolean): void {
  const plugins = isOn ? ['nx-debt/plugin'] : [];
  writeFileSync(
    join(folder, 'nx.json'),
    JSON.stringify({ neverConnectToCloud: true, analytics: false, plugins }),
  );
}
