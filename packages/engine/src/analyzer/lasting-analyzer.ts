import { basename } from 'node:path';
import { type Compare, DebtError, isConfigPath } from '@nx-debt/core';
import { compare } from '../compare/compare';
import { findRoot } from '../config/find-root';
import { pathFrom } from '../files';
import { treeRules } from '../tools/job-kinds';
import type { AnalyzerOptions, CallOptions, CommonOptions, CompareOptions, Host } from '../options';
import { type Workspace, hasTreeRules } from '../workspace/workspace';
import type { Analyzer, Review, ReviewOptions, TreeReview, UnsavedOptions } from './analyzer';
import { Drafts, type Texts, pathIn } from './drafts';
import { FailedFiles } from './failed-files';
import { KeptBase } from './kept-base';
import { type MaybeBase, reviewFiles, reviewTree } from './review';
import { type WatchOptions, Watcher } from './watcher';
import { WorkspaceAnalyzer } from './workspace-analyzer';

/** Adds what only an analyzer that outlives one command needs, so that a command does not have to load it. */
export class LastingAnalyzer extends WorkspaceAnalyzer implements Analyzer {
  readonly #findRoot: () => string;
  readonly #base = new KeptBase();
  readonly #drafts = new Drafts();
  readonly #failed = new FailedFiles();
  /** Of the last call whose rules loaded. */
  #rules?: Pick<Workspace, 'root' | 'ruleset' | 'configFiles' | 'toolFiles'>;
  #watcher?: Watcher;

  constructor({ cwd, config, rule, tags, code, cache, noCache }: AnalyzerOptions, host: Host) {
    super({ cwd, config, rule, tags, code, cache, noCache }, host);
    this.#findRoot = () => findRoot({ cwd, config }, host.rootIsCwd).root;
  }

  override async compare(options: CallOptions<CompareOptions> & UnsavedOptions = {}): Promise<Compare> {
    const { unsaved } = options;
    if (options.staged || options.head !== undefined) {
      if (unsaved) throw new DebtError('Unsaved texts belong to the work tree. Leave out staged and head.');
      return super.compare(options);
    }
    return this.run(options, async (saved) => {
      if (unsaved && treeRules(saved.ruleset).some(({ matchESLintRule }) => !matchESLintRule)) {
        throw new DebtError(
          'This config has rules that read saved files, such as tool rules or policies. To judge unsaved texts without them, call review.',
        );
      }
      const { sides, files, acceptLines } = await this.#base.get(saved, options);
      const workspace = unsaved ? await this.#drafts.apply(saved, unsaved) : saved;
      const listed = {
        base: Promise.resolve(files),
        head: Promise.resolve(workspace.workTree),
        acceptLines: Promise.resolve(acceptLines),
      };
      return compare(workspace, options, { sides: structuredClone(sides), ...listed });
    });
  }

  review(texts: Texts, options: ReviewOptions = {}): Promise<Review> {
    return this.run(options, async (workspace) => {
      const paths = Object.keys(texts).map((file) => pathIn(workspace, file));
      return this.#failed.reviewWithout(
        await this.#drafts.apply(workspace, texts),
        await this.#maybeBase(workspace, options),
        (rest, base) => reviewFiles(rest, base, paths, options.tree),
      );
    });
  }

  fixText(...[path, text, findings]: Parameters<Analyzer['fixText']>): Promise<string | undefined> {
    return this.run({}, async (workspace) =>
      (await import('../commands/fix/fix-unsaved')).fixUnsaved(workspace, path, text, findings),
    );
  }

  reviewTree(options: ReviewOptions = {}): Promise<TreeReview> {
    return this.run(options, async (workspace) =>
      reviewTree(workspace, await this.#maybeBase(workspace, options)),
    );
  }

  override invalidate(paths?: Iterable<string>): void {
    const files = paths && [...paths];
    // A .gitignore decides which configs there are.
    super.invalidate(files?.some((file) => basename(file) === '.gitignore') ? undefined : files);
  }

  /** Invalidates by itself from now on, and says so each time. Resolves once no later change can be missed. */
  async watch({ onChange, onError }: Pick<WatchOptions, 'onChange' | 'onError'>): Promise<void> {
    this.#watcher = new Watcher({
      root: this.#findRoot(),
      configFiles: () => new Set(this.#rules && [...this.#rules.configFiles, ...this.#rules.toolFiles]),
      onChange: (files, seen) => {
        this.invalidate(files);
        onChange(files, seen);
      },
      onError,
    });
    await this.#watcher.refresh();
  }

  /** As far as the last call knew. */
  get hasTreeRules(): boolean {
    return this.#rules !== undefined && hasTreeRules(this.#rules.ruleset);
  }

  /** Whether the rules scan a file, or are made from it. */
  uses(file: string): boolean {
    if (!this.#rules) return true;
    const { root, ruleset, configFiles, toolFiles } = this.#rules;
    const path = pathFrom(root, file);
    return isConfigPath(path) || configFiles.has(path) || toolFiles.has(path) || ruleset.covers(path);
  }

  override close(): Promise<void> {
    this.#watcher?.close();
    return super.close();
  }

  override run<T>(
    options: CallOptions<CommonOptions>,
    command: (workspace: Workspace) => Promise<T>,
  ): Promise<T> {
    return super.run(options, async (workspace) => {
      const { root, ruleset, configFiles, toolFiles, pool, signal } = workspace;
      const areNew = ruleset !== this.#rules?.ruleset;
      this.#rules = { root, ruleset, configFiles, toolFiles };
      if (areNew) this.#watcher?.followConfigs();
      // The next call must not wait behind a rule whose answer nobody wants.
      let stopping: Promise<void> | undefined;
      const stop = (): void => void (stopping = pool.close());
      signal?.throwIfAborted();
      signal?.addEventListener('abort', stop);
      return command(workspace).finally(() => {
        signal?.removeEventListener('abort', stop);
        return stopping;
      });
    });
  }

  #maybeBase(workspace: Workspace, options: ReviewOptions): Promise<MaybeBase> {
    return this.#base.get(workspace, options).catch((error: unknown) => {
      if (error instanceof DebtError) return error;
      throw error;
    });
  }
}

export const openAnalyzer = async (options: AnalyzerOptions, host: Host): Promise<LastingAnalyzer> =>
  new LastingAnalyzer(options, host);
