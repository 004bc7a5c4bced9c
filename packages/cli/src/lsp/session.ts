import { join } from 'node:path';
import { messageOf, round } from '@nx-debt/core';
import { type Review, type ReviewedFinding, openAnalyzer, pathFrom } from '@nx-debt/engine';
import { createHost } from '../host';
import { Reruns } from '../reruns';
import { type Problem, toProblem } from './problem';
import type { Status } from './status';
import { TreeFindings } from './tree-findings';

export interface SessionOptions {
  root: string;
  /** An absolute path. */
  config?: string;
  revision?: string;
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
  #last: { texts: Record<string, string>; review?: Review; error?: unknown } = { texts: {} };
  #tree?: TreeFindings;
  /** What has changed on disk since the tree rules last started. */
  #changed: Set<string> | 'anything' = 'anything';
  #isTreeDue = true;
  #isClosed = false;

  constructor(options: SessionOptions) {
    this.#options = options;
    const onError = (error: unknown): void =>
      options.warn(`${messageOf(error)} Changes made outside the editor may be missed.`);
    this.#analyzer = openAnalyzer({ cwd: options.root, config: options.config }, createHost()).then(
      async (analyzer) => {
        // A log or a swap file must not cancel the tools.
        const onChange = (files?: string[]): void =>
          this.#noteChange(files, files?.some((it) => analyzer.uses(it) || this.#tree?.uses(it)) ?? true);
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
    const { base, delta = 0, noBase } = this.#last.review ?? {};
    const status = { root: this.#options.root, isBusy: this.#tree?.isRunning ?? false };
    const problem = this.problems[0]?.message ?? noBase;
    if (problem !== undefined || !base) return { ...status, problem };
    return { ...status, base: base.ref, delta: round(delta + (this.#tree?.delta ?? 0)) };
  }

  /** The text of a file that was last judged, with its findings. */
  judged(file: string): { text: string; findings: ReviewedFinding[] } | undefined {
    const { texts, review } = this.#last;
    const [text, path] = [texts[file], pathFrom(this.#options.root, file)];
    if (text === undefined) return undefined;
    const findings = review
      ? [...(review.findings.get(path) ?? []), ...(this.#tree?.in(path, text) ?? [])]
      : [];
    return { text, findings };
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
    try {
      this.#last = { texts, review: await analyzer.review(texts, { revision: this.#options.revision }) };
    } catch (error) {
      this.#last = { texts, error };
    }
    if (this.#isClosed) return;
    if (!this.#last.review?.hasTreeRules) this.#dropTree();
    else if (this.#isTreeDue) this.#runTree();
    this.#options.onUpdate();
  }

  #runTree(): void {
    const { root, config, revision, onUpdate } = this.#options;
    const changed = this.#changed === 'anything' ? undefined : [...this.#changed];
    [this.#changed, this.#isTreeDue] = [new Set(), false];
    this.#tree ??= new TreeFindings({ cwd: root, config });
    void this.#tree.run(revision, changed).then((isDone) => isDone && onUpdate());
  }

  #dropTree(): void {
    void this.#tree?.close();
    [this.#tree, this.#changed, this.#isTreeDue] = [undefined, 'anything', true];
  }
}
