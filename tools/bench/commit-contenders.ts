import { join, relative } from 'node:path';
import type { Check, Compare } from '@nx-debt/core';
import { type Contender, type Figure, expectEqual, runOnce } from './measure';
import { type Package, TYPED_CONFIGS, imports, packageWorkspace, packagesIn } from './package-workspace';
import { commitAll, git } from './repositories';

export const COMMITS = 12;
const SOURCES = [':(glob)packages/*/src/**/*.ts', ':(glob)packages/*.d.ts'];

interface Linted {
  filePath: string;
  messages: { line: number; ruleId: string | null }[];
}

/** The folders of the packages that have one of the paths, or import such a package. */
function affectedBy(cwd: string, paths: string[]): string[] {
  const packages = packagesIn(cwd);
  const isGlobal = paths.some((path) => path.split('/').length === 2);
  const affected = new Set<Package>(
    packages.filter(({ folder }) => isGlobal || paths.some((path) => path.startsWith(`${folder}/`))),
  );
  for (const used of affected) for (const it of packages) if (imports(cwd, it, used)) affected.add(it);
  return [...affected].map(({ folder }) => folder);
}

/** Each round steps to the next of a clone's last commits that edit sources. Both must then have the same findings. */
export function commitContenders(cli: string, clone: string, scratch: string, modules: string): Contender[] {
  const commits = git(clone, ['rev-list', '--first-parent', `-${COMMITS}`, 'HEAD', '--', ...SOURCES]).split(
    '\n',
  );
  const start = join(scratch, 'start');
  git(clone, ['clone', '--quiet', '--shared', '--no-checkout', '.', start]);
  git(start, ['checkout', '--quiet', '--detach', `${commits.at(-1)}~`]);
  const cwd = packageWorkspace(start, join(scratch, 'commits'), modules, TYPED_CONFIGS);
  let checked = { score: NaN } as Check;
  const check = (): Figure =>
    runOnce({
      name: 'check',
      cwd,
      args: [cli, 'check', '-f', 'json'],
      verify: (it) => void (checked = JSON.parse(it) as Check),
    });
  check();

  let affected: string[] = [];
  let linted: string[] = [];
  const eslint: Contender = {
    name: `eslint on the affected packages, ${COMMITS} commits`,
    cwd,
    args: [],
    mayFail: true,
    prepare() {
      const commit = commits.pop() as string;
      const patch = join(scratch, 'commit.diff');
      git(clone, ['diff', '--no-renames', `--output=${patch}`, `${commit}~`, commit, '--', ...SOURCES]);
      git(cwd, ['apply', patch]);
      commitAll(cwd);
      affected = affectedBy(cwd, git(cwd, ['diff', '--name-only', 'HEAD~']).split('\n'));
      eslint.args = [join(modules, 'eslint/bin/eslint.js'), '--format=json', ...affected];
    },
    verify(stdout) {
      linted = (JSON.parse(stdout) as Linted[]).flatMap(({ filePath, messages }) =>
        messages.map(({ line, ruleId }) => `${relative(cwd, filePath)}:${line} ${ruleId ?? 'directive'}`),
      );
    },
  };
  const compare: Contender = {
    name: `compare, typed ESLint, ${COMMITS} commits`,
    cwd,
    args: [cli, 'compare', '--base=HEAD~', '--fail-on=never', '--no-strict', '-f', 'json'],
    verify(stdout) {
      const before = checked.score;
      check();
      expectEqual('The change of the score', (JSON.parse(stdout) as Compare).delta, checked.score - before);
      const found = checked.files
        .filter(({ path }) => affected.some((folder) => path.startsWith(`${folder}/`)))
        .flatMap(({ path, findings }) => findings.map(({ line, code }) => `${path}:${line} ${code ?? ''}`));
      expectEqual('The list of findings', found.sort().join('\n'), linted.sort().join('\n'));
    },
  };
  return [eslint, compare].map((it) => Object.assign(it, { isSummed: true, skipsMemory: true }));
}
