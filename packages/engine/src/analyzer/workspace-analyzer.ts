import { basename, join, resolve } from 'node:path';
import {
  type Check,
  type Compare,
  DebtError,
  type Finding,
  type Walk,
  isConfigPath,
  toList,
} from '@nx-debt/core';
import { ahead } from '../ahead';
import { hasCache } from '../cache';
import { check } from '../commands/check/check';
import { findRoot } from '../config/find-root';
import { DEBT_FOLDER, isFile, pathFrom } from '../files';
import type { WorkTree } from '../git/work-tree';
import type {
  AnalyzerOptions,
  CallOptions,
  CheckOptions,
  CommonOptions,
  CompareOptions,
  FixOptions,
  Embedder,
  WalkOptions,
} from '../options';
import { RuleHost } from '../scan/host';
import { stoppingOnAbort } from '../scan/pool';
import { ReadersFound } from '../scan/scan';
import { anyOf, untilAborted } from '../signals';
import { type Location, locate } from '../workspace/locate';
import { type OpenRules, openRules } from '../workspace/open-rules';
import { type Workspace, hasTreeRules, withWorkspace } from '../workspace/workspace';
import type { Analyzer, Review, ReviewOptions, TreeReview, UnsavedOptions } from './analyzer';
import type { Reviewer } from './reviewer';
import type { WatchOptions, Watcher } from './watcher';

const CHOICES = { failOn: ['increase', 'new', 'never'], by: ['tag', 'commit', 'day', 'week', 'month'] };

/** A value that is not understood must not quietly open the gate. */
function checkOptions(options: CheckOptions & CompareOptions & FixOptions & WalkOptions): void {
  const fail = (key: keyof typeof options, expected: string): never => {
    throw new DebtError(`${key} must be ${expected}, not ${JSON.stringify(options[key])}.`);
  };
  for (const key of ['failOn', 'by'] as const) {
    if (options[key] !== undefined && !CHOICES[key].includes(options[key]))
      fail(key, `one of ${CHOICES[key].join(', ')}`);
  }
  for (const key of ['limitTop', 'limit', 'revlength'] as const) {
    if (options[key] !== undefined && !(Number.isInteger(options[key]) && options[key] > 0))
      fail(key, 'a whole number above 0');
  }
  for (const key of ['strict', 'noStrict'] as const) {
    if (options[key] !== undefined && typeof options[key] !== 'boolean') fail(key, 'true or false');
  }
  if (toList(options.accept ?? []).some((line) => typeof line !== 'string'))
    fail('accept', "a text such as 'RULE -- reason', or a list of them");
  if (options.staged && options.head !== undefined)
    throw new DebtError('--staged and --head both name the other side. Give one of them.');
}

/** A command opens one for a single call, so what only an editor needs loads on first use. */
export class WorkspaceAnalyzer implements Analyzer {
  readonly #options: AnalyzerOptions;
  readonly #host: Embedder;
  readonly #closing = new AbortController();
  readonly #kept: Location['kept'] = { settings: new Map() };
  #location?: Location;
  #rules?: OpenRules;
  /** The listing that the rules were last known to be current with. */
  #listed?: WorkTree;
  #changed: Set<string> | 'anything' = new Set();
  #last: Promise<unknown> = Promise.resolve();
  #toolFiles = new Set<string>();
  #reviewer?: Promise<Reviewer>;
  #watcher?: Watcher;

  constructor({ cwd, config, rule, tags, code, cache, noCache }: AnalyzerOptions, host: Embedder) {
    this.#options = { cwd, config, rule, tags, code, cache, noCache };
    this.#host = host;
  }

  check(options: CallOptions<CheckOptions> = {}): Promise<Check> {
    return this.run(options, (workspace) => check(workspace, options));
  }

  compare(options: CallOptions<CompareOptions> & UnsavedOptions = {}): Promise<Compare> {
    const { unsaved } = options;
    if (unsaved)
      return this.run(options, async (saved) =>
        (await this.#loadReviewer()).compare(saved, unsaved, options),
      );
    return this.#enqueue(options, async (location) => {
      // Git lists both sides while the config loads.
      const sides = ahead((await import('../compare/list-sides')).listSides(location, options));
      return this.#call(location, async (workspace) =>
        (await import('../compare/compare')).compare(workspace, options, sides),
      );
    });
  }

  walk(options: CallOptions<WalkOptions> = {}): Promise<Walk> {
    return this.run(options, async (workspace) =>
      (await import('../commands/walk/walk')).walk(workspace, options),
    );
  }

  scanText(path: string, text: string, options: Pick<CommonOptions, 'signal'> = {}): Promise<Finding[]> {
    return this.run(options, async (workspace) =>
      (await import('../commands/check/scan-text')).scanText(workspace, path, text),
    );
  }

  fixText(...[path, text, findings]: Parameters<Analyzer['fixText']>): Promise<string | undefined> {
    return this.run({}, async (workspace) =>
      (await import('../commands/fix/fix-unsaved')).fixUnsaved(workspace, path, text, findings),
    );
  }

  review(texts: Record<string, string>, options: ReviewOptions = {}): Promise<Review> {
    return this.run(options, async (workspace) =>
      (await this.#loadReviewer()).review(workspace, texts, options),
    );
  }

  reviewTree(options: ReviewOptions = {}): Promise<TreeReview> {
    return this.run(options, async (workspace) =>
      (await this.#loadReviewer()).reviewTree(workspace, options),
    );
  }

  invalidate(paths?: Iterable<string>): void {
    const files = paths && [...paths];
    // A .gitignore decides which configs there are.
    if (!files || files.some((file) => basename(file) === '.gitignore')) this.#changed = 'anything';
    else if (this.#changed !== 'anything') for (const file of files) this.#changed.add(file);
  }

  /** Invalidates by itself from now on, and says so each time. Resolves once no later change can be missed. */
  async watch({ onChange, onError }: Pick<WatchOptions, 'onChange' | 'onError'>): Promise<void> {
    const { Watcher } = await import('./watcher');
    this.#watcher = new Watcher({
      root: findRoot(this.#options, this.#host.rootIsCwd).root,
      configFiles: () => new Set([...(this.#rules?.configFiles ?? []), ...this.#toolFiles]),
      onChange: (files) => {
        this.invalidate(files);
        onChange(files);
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
    const { serialized, ruleset, configFiles } = this.#rules;
    const path = pathFrom(serialized.root, file);
    return isConfigPath(path) || configFiles.has(path) || this.#toolFiles.has(path) || ruleset.covers(path);
  }

  async close(): Promise<void> {
    this.#watcher?.close();
    this.#closing.abort(new DebtError('This analyzer is closed.'));
    await Promise.all([this.#rules?.pool.close(), this.#last]);
    await this.#rules?.pool.close();
    for (const kept of this.#kept.settings.values()) await kept.close();
  }

  /** Runs any of the engine's commands. */
  run<T>(options: CallOptions<CommonOptions>, command: (workspace: Workspace) => Promise<T>): Promise<T> {
    return this.#enqueue(options, (location) => this.#call(location, command));
  }

  #enqueue<T>(options: CallOptions<CommonOptions>, work: (location: Location) => Promise<T>): Promise<T> {
    const signal = anyOf([this.#closing.signal, options.signal]);
    const working = this.#last.then(() => {
      signal.throwIfAborted();
      checkOptions(options);
      return work({ ...this.#locate(), options: { ...options, ...this.#options, signal } });
    });
    this.#last = working.catch(() => {});
    return untilAborted(working, signal);
  }

  async #call<T>(
    location: Location,
    command: (workspace: Workspace) => Promise<T>,
    newReaders?: string[],
  ): Promise<T> {
    // Without a cache there will be files to scan, so the rules' host starts while the config loads.
    const { cache, noCache } = this.#options;
    const early =
      !this.#rules && (cache === false || noCache || !hasCache(location.root)) ? new RuleHost() : undefined;
    try {
      if (this.#rules?.pool.isOutdated) {
        await this.#rules.pool.close();
        this.#listed = undefined;
      }
      if (!this.#listed || !this.#rules || newReaders) {
        this.#rules = await openRules(location, this.#rules, newReaders);
        this.#watcher?.followConfigs();
      }
      this.#listed = await location.listing;
    } catch (error) {
      this.#changed = 'anything';
      await early?.kill();
      throw error;
    }
    if (early) this.#rules.pool.adopt(early);
    return withWorkspace({ ...location, ...this.#rules }, async (workspace) => {
      const { root, workTree, options, pool, signal } = workspace;
      this.#toolFiles = workspace.toolFiles;
      if (options.requireBranch !== undefined || options.requireClean || options.requireUpToDate)
        await (await import('../workspace/guards')).applyGuards(root, workTree, options);
      return stoppingOnAbort(pool, signal, () => command(workspace));
    }).catch((error: unknown) => {
      if (error instanceof ReadersFound) return this.#call(location, command, error.ids);
      throw error;
    });
  }

  #loadReviewer(): Promise<Reviewer> {
    return (this.#reviewer ??= import('./reviewer').then(({ Reviewer }) => new Reviewer()));
  }

  /** Lists the files again if any changed. The rules load again too, unless only files that they scan were edited. */
  #locate(): Location {
    const [changed, known] = [this.#changed, this.#location];
    this.#changed = new Set();
    if (known && changed !== 'anything') {
      const paths = [...changed]
        .map((path) => pathFrom(known.root, resolve(known.cwd, path)))
        .filter((path) => !path.startsWith(`${DEBT_FOLDER}/`));
      if (paths.length === 0) return known;
      if (!paths.every((path) => this.#isEditedSource(known.root, path))) this.#listed = undefined;
    } else {
      this.#listed = undefined;
    }
    this.#location = undefined;
    return (this.#location = { ...locate(this.#options, this.#host), kept: this.#kept });
  }

  #isEditedSource(root: string, path: string): boolean {
    const isInput = isConfigPath(path) || this.#rules?.configFiles.has(path);
    return !isInput && this.#listed?.entries.has(path) === true && isFile(join(root, path));
  }
}
