import { type ChildProcess, fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DebtError, type Match, groupBy, messageOf } from '@nx-debt/core';
import type { Recipe } from '../config/recipe';
import type { PolicyTask } from '../scan/tasks';
import type { Source } from '../source/source';
import type { Workspace } from '../workspace/workspace';
import { TemporaryTree } from './temporary-tree';

export interface TreeJob {
  recipe: Recipe;
  files: { path: string; maxBytes: number }[];
  policies: PolicyTask[];
}

export type TreeReply = { matches: [string, Match[]][]; warnings: string[] } | { error: string };

function ask(child: ChildProcess, job: TreeJob): Promise<TreeReply> {
  return new Promise<TreeReply>((resolve) => {
    const fail = (cause: unknown): void =>
      resolve({ error: `The process that runs the tree rules ended: ${messageOf(cause)}` });
    child.removeAllListeners().once('message', resolve).on('error', fail);
    child.once('exit', (code, signal) => fail(signal ?? `exit code ${code}`));
    child.send(job);
  });
}

/** Runs the rules that may read any file, on the work tree or on a temporary copy of another source. */
export class TreeRunner {
  readonly #workspace: Workspace;
  readonly #children = new Map<string, ChildProcess>();
  #temporary?: TemporaryTree;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    process.on('exit', this.close);
  }

  /** The matches by path. */
  async run(source: Source): Promise<Map<string, Match[]>> {
    const { root, ruleset, recipe, warn } = this.#workspace;
    const isOnDisk = source.isWorkTree && [...source.entries.values()].every(({ onDisk }) => onDisk);
    const folder = isOnDisk ? root : (this.#temporary ??= new TemporaryTree(this.#workspace)).folder;
    const child = this.#childIn(folder);
    if (!isOnDisk) await this.#temporary?.update(source, this.#todaysFiles(source));

    const files = [...source.entries.keys()]
      .filter((path) => ruleset.covers(path) && ruleset.rulesFor(path, 'tree').length > 0)
      .map((path) => ({ path, maxBytes: ruleset.scopeOf(path).limits.maxFileBytes }));
    const reply = await ask(child, { recipe, files, policies: this.#policies() });
    if ('error' in reply) throw new DebtError(reply.error.replaceAll(`${folder}/`, ''));
    for (const warning of reply.warnings) warn(warning.replaceAll(`${folder}/`, ''));

    // A policy also sees what git ignores, which no other revision has.
    const isKnown = (path: string): boolean =>
      source.entries.has(path) || !existsSync(join(folder, path)) || isFolder(source, path);
    const found = groupBy(
      reply.matches.filter(([path]) => isKnown(path)),
      ([path]) => path,
    );
    return new Map([...found].map(([path, lists]) => [path, lists.flatMap(([, matches]) => matches)]));
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    for (const child of this.#children.values()) child.kill('SIGKILL');
    this.#temporary?.remove();
  };

  #childIn(folder: string): ChildProcess {
    let child = this.#children.get(folder);
    if (!child) {
      const args = folder === this.#workspace.root ? [] : ['temporary'];
      // What rules print goes to stderr, away from the report.
      child = fork(join(__dirname, 'tree-process.js'), args, {
        cwd: folder,
        execArgv: [],
        stdio: ['ignore', 2, 2, 'ipc'],
      });
      this.#children.set(
        folder,
        child.on('error', () => {}),
      );
    }
    return child;
  }

  /** ESLint's configs are rules, so they are today's. A tsconfig describes its own revision, if that has one. */
  #todaysFiles(source: Source): string[] {
    const { eslintFiles, workTree, ruleset } = this.#workspace;
    if (!ruleset.scopes.some((scope) => ruleset.rulesIn(scope, 'tree').some((rule) => rule.matchESLintRule)))
      return [];
    const isTsconfig = (path: string): boolean => /(^|\/)tsconfig[^/]*\.json$/.test(path);
    const lacking = [...workTree.entries.keys()].filter(
      (path) => isTsconfig(path) && !source.entries.has(path),
    );
    return [...eslintFiles.filter((path) => !isTsconfig(path)), ...lacking];
  }

  #policies(): PolicyTask[] {
    const { ruleset, host } = this.#workspace;
    const rules = ruleset.scopes
      .flatMap((scope) => ruleset.rulesIn(scope, 'tree'))
      .filter(({ policy }) => policy);
    return [...groupBy(rules, ({ policy }) => JSON.stringify(policy))].map(([policy, sharing]) => ({
      module: host.policyModule,
      policy: JSON.parse(policy) as PolicyTask['policy'],
      ids: [...new Set(sharing.map(({ id }) => id))],
    }));
  }
}

function isFolder(source: Source, folder: string): boolean {
  for (const path of source.entries.keys()) if (folder === '.' || path.startsWith(`${folder}/`)) return true;
  return false;
}
