import { join, resolve } from 'node:path';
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
import { DEBT_FOLDER, isFile, pathFrom } from '../files';
import type { WorkTree } from '../git/work-tree';
import type {
  AnalyzerOptions,
  CallOptions,
  CheckOptions,
  CommonOptions,
  CompareOptions,
  FixOptions,
  Host,
  WalkOptions,
} from '../options';
import { RuleHost } from '../scan/host';
import { anyOf, untilAborted } from '../signals';
import { type Location, locate } from '../workspace/locate';
import { type OpenRules, openRules } from '../workspace/open-rules';
import { type Workspace, withWorkspace } from '../workspace/workspace';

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

/** The part of an `Analyzer` that a single command needs too. */
export class WorkspaceAnalyzer {
  readonly #options: AnalyzerOptions;
  readonly #host: Host;
  readonly #closing = new AbortController();
  readonly #revisions: Location['revisions'] = new Map();
  #location?: Location;
  #rules?: OpenRules;
  /** The listing that the rules were last known to be current with. */
  #listed?: WorkTree;
  #changed: Set<string> | 'anything' = new Set();
  #last: Promise<unknown> = Promise.resolve();

  constructor(options: AnalyzerOptions, host: Host) {
    this.#options = options;
    this.#host = host;
  }

  check(options: CallOptions<CheckOptions> = {}): Promise<Check> {
    return this.run(options, (workspace) => check(workspace, options));
  }

  compare(options: CallOptions<CompareOptions> = {}): Promise<Compare> {
    return this.#enqueue(options, async (location) => {
      const { compare, listSides } = await import('../compare/compare');
      // Git lists both sides while the config loads.
      const sides = ahead(listSides(location, options));
      return this.#call(location, async (workspace) => compare(workspace, options, await sides));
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

  invalidate(paths?: Iterable<string>): void {
    if (!paths) this.#changed = 'anything';
    else if (this.#changed !== 'anything') for (const path of paths) this.#changed.add(path);
  }

  async close(): Promise<void> {
    this.#closing.abort(new DebtError('This analyzer is closed.'));
    await Promise.all([this.#rules?.pool.close(), this.#last]);
    await this.#rules?.pool.close();
    for (const kept of this.#revisions.values()) await kept.close();
  }

  /** Runs any of the engine's commands. */
  run<T>(options: CallOptions<CommonOptions>, command: (workspace: Workspace) => Promise<T>): Promise<T> {
    return this.#enqueue(options, (location) => this.#call(location, command));
  }

  #enqueue<T>(options: CallOptions<CommonOptions>, work: (location: Location) => Promise<T>): Promise<T> {
    const { signal, release } = anyOf([this.#closing.signal, options.signal]);
    const working = this.#last.then(() => {
      signal.throwIfAborted();
      checkOptions(options);
      return work({ ...this.#locate(), options: { ...options, ...this.#options, signal } });
    });
    this.#last = working.then(release, release);
    return untilAborted(working, signal);
  }

  async #call<T>(location: Location, command: (workspace: Workspace) => Promise<T>): Promise<T> {
    // Without a cache there will be files to scan, so the rules' host starts while the config loads.
    const { cache, noCache } = this.#options;
    const early =
      !this.#rules && (cache === false || noCache || !hasCache(location.root)) ? new RuleHost() : undefined;
    try {
      if (this.#rules?.pool.isOutdated) {
        await this.#rules.pool.close();
        this.#listed = undefined;
      }
      if (!this.#listed || !this.#rules) this.#rules = await openRules(location, this.#rules);
      this.#listed = await location.listing;
    } catch (error) {
      this.#changed = 'anything';
      await early?.kill();
      throw error;
    }
    if (early) this.#rules.pool.adopt(early);
    return withWorkspace(location, this.#rules, command);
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
    return (this.#location = { ...locate(this.#options, this.#host), revisions: this.#revisions });
  }

  #isEditedSource(root: string, path: string): boolean {
    const isInput = isConfigPath(path) || this.#rules?.configFiles.has(path);
    return !isInput && this.#listed?.entries.has(path) === true && isFile(join(root, path));
  }
}
