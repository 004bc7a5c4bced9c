import { join } from 'node:path';
import { messageOf, round } from '@nx-debt/core';
import { type Review, type TreeReview, openAnalyzer, pathFrom } from '@nx-debt/engine';
import { createHost } from '../host';
import { Reruns } from '../reruns';
import { type Problem, toProblem } from './problem';
import type { Status } from './status';
import { TreeFindings, findingsAt } from './tree-findings';
import { type ShownFinding, withVerdict } from './verdict';

export interface SessionOptions {
  root: string;
  /** An absolute path. */
  config?: string;
  revision?: string;
  hideOld?: boolean;
  tools?: boolean;
  /** The editor's texts in this workspace, by absolute path. */
  texts(): Record<string, string>;
  /** There are new findings, problems or a new status. */
  onUpdate(): void;
  warn(text: string): void;
}

/** Keeps the findings of one workspace current, as texts are typed and files change. */
export class Session {
  readonly #options: SessionOptions;
  readonly #analyzer: ReturnType<typeof openAnalyzer>;
  readonly #runs = new Reruns(() => this.#run());
  #last: { texts: Record<string, string>; review?: Review; tree?: TreeReview; error?: unknown } = {
    texts: {},
  };
  #tree?: TreeFindings;
  /** What has changed on disk since the tree rules last started. */
  #changed: Set<string> | 'anything' = 'anything';
  #isTreeDue = true;
  #isClosed = false;
  #hasWarnedOfBase = false;

  constructor(options: SessionOptions) {
    this.#options = options;
    const onError = (error: unknown): void =>
      options.warn(`${messageOf(error)} Changes made outside the editor may be missed.`);
    this.#analyzer = openAnalyzer({ cwd: options.root, config: options.config }, createHost()).then(
      async (analyzer) => {
        const onChange = (files: string[] | undefined): void => {
          // A log or a swap file must not cancel the tools.
          const isUsed = files?.some((it) => analyzer.uses(it) || this.#tree?.uses(it)) ?? true;
          this.#noteChange(files, isUsed);
        };
        await analyzer.watch({ onChange, onError }).catch(onError);
        return analyzer;
      },
    );
  }

  /** Resolves once the texts, as they are now, have been judged. */
  get settled(): Promise<void> {
    return this.#runs.done;
  }

  get problems(): Problem[] {
    const { root, config } = this.#options;
    const { review, error = this.#tree?.error } = this.#last;
    const failures = [...(review?.failures ?? [])].map(([path, message]) => ({
      message,
      file: join(root, path),
    }));
    return error === undefined ? failures : [...failures, toProblem(error, root, config)];
  }

  get status(): Status {
    const { review, tree } = this.#last;
    const { base, delta = 0, gate, noBase, hasTreeRules } = review ?? {};
    const isBusy = this.#tree !== undefined && (this.#tree.isRunning || this.#tree.review !== tree);
    const status = { root: this.#options.root, isBusy };
    const problem = this.problems[0]?.message ?? noBase;
    if (problem !== undefined || !base) return { ...status, problem };
    return {
      ...status,
      base: base.ref,
      delta: round(delta + (tree?.delta ?? 0)),
      failures: gate?.reasons,
      isPartial: this.#options.tools === false && hasTreeRules,
    };
  }

  /** The text of a file that was last judged, with its findings. */
  judged(file: string): { text: string; findings: ShownFinding[] } | undefined {
    const { texts, review } = this.#last;
    const [text, path] = [texts[file], pathFrom(this.#options.root, file)];
    if (text === undefined) return undefined;
    if (!review) return { text, findings: [] };
    // Without a base, none is known to be old.
    const hidesOld = this.#options.hideOld === true && review.base !== undefined;
    const findings = [...findingsAt(review, path), ...(this.#tree?.in(path, text) ?? [])]
      .filter(({ isNew }) => isNew || !hidesOld)
      .map((finding) => withVerdict(finding, review.gate));
    return { text, findings };
  }

  /** A fix that fails is not offered. */
  async fixText(file: string, text: string, findings: ShownFinding[]): Promise<string | undefined> {
    return (await this.#analyzer).fixText(file, text, findings).catch(() => undefined);
  }

  edited(): void {
    this.#runs.request();
  }

  async saved(file: string): Promise<void> {
    (await this.#analyzer).invalidate([file]);
    this.#noteChange([file], true);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([(await this.#analyzer).close(), this.#tree?.close()]);
  }

  #noteChange(files: string[] | undefined, concernsTree: boolean): void {
    if (!files) this.#changed = 'anything';
    else if (this.#changed !== 'anything') for (const file of files) this.#changed.add(file);
    this.#isTreeDue ||= concernsTree;
    this.#runs.request();
  }

  async #run(): Promise<void> {
    const analyzer = await this.#analyzer;
    const texts = this.#options.texts();
    const { revision, tools = true } = this.#options;
    const tree = this.#tree?.review;
    try {
      this.#last = { texts, tree, review: await analyzer.review(texts, { revision, tree }) };
    } catch (error) {
      this.#last = { texts, error };
    }
    if (this.#isClosed) return;
    const { hasTreeRules, editsConfig, noBase } = this.#last.review ?? {};
    if (noBase !== undefined && !this.#hasWarnedOfBase) {
      this.#options.warn(`New debt cannot be told from old. ${noBase}`);
      this.#hasWarnedOfBase = true;
    }
    if (hasTreeRules ? !tools : !editsConfig) {
      this.#dropTree();
      // That verdict still weighed what the tree rules last found.
      if (tree) return this.#runs.request();
    } else if (this.#isTreeDue) this.#runTree();
    this.#options.onUpdate();
  }

  #runTree(): void {
    const { root, config, revision } = this.#options;
    const changed = this.#changed === 'anything' ? undefined : [...this.#changed];
    [this.#changed, this.#isTreeDue] = [new Set(), false];
    this.#tree ??= new TreeFindings({ cwd: root, config });
    void this.#tree.run(revision, changed).then((isDone) => isDone && this.#runs.request());
  }

  #dropTree(): void {
    void this.#tree?.close();
    [this.#tree, this.#changed, this.#isTreeDue] = [undefined, 'anything', true];
  }
}
