import { join } from 'node:path';
import {
  type AnalyzerOptions,
  type ReviewedFinding,
  type TreeReview,
  isFile,
  openAnalyzer,
  readText,
} from '@nx-debt/engine';
import { createHost } from '../host';
import { followEdits } from './follow-edits';

export const findingsAt = (
  review: Pick<TreeReview, 'findings' | 'hidden'>,
  path: string,
): ReviewedFinding[] => [...(review.findings.get(path) ?? []), ...(review.hidden.get(path) ?? [])];

/** Runs the rules that read saved files, such as tool rules. It has its own analyzer, so typing never waits for them. */
export class TreeFindings {
  /** Why the last run failed. */
  error?: unknown;
  /** Of the last run that came to its end. */
  review?: TreeReview;
  readonly #root: string;
  readonly #analyzer: ReturnType<typeof openAnalyzer>;
  #opened?: Awaited<ReturnType<typeof openAnalyzer>>;
  #running?: AbortController;
  /** The saved texts that the findings were found in, for the files that have been shown. */
  #texts = new Map<string, string>();

  constructor(options: AnalyzerOptions & { cwd: string }) {
    this.#root = options.cwd;
    this.#analyzer = openAnalyzer(options, createHost());
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** Only this analyzer learns which files hold the tools' settings. */
  uses(file: string): boolean {
    return this.#opened?.uses(file) ?? true;
  }

  /** Cancels the run under way and starts another. Resolves to whether this one came to its end. */
  async run(revision: string | undefined, changed: string[] | undefined): Promise<boolean> {
    this.#running?.abort();
    const { signal } = (this.#running = new AbortController());
    const analyzer = (this.#opened = await this.#analyzer);
    analyzer.invalidate(changed);
    const outcome: { review?: TreeReview; error?: unknown } = await analyzer
      .reviewTree({ revision, signal })
      .then(
        (review) => ({ review }),
        (error: unknown) => ({ error }),
      );
    if (signal.aborted) return false;
    [this.review, this.error, this.#running] = [outcome.review, outcome.error, undefined];
    this.#texts = new Map();
    return true;
  }

  /** The findings of a file, on the lines that they have in the editor's text. */
  in(path: string, text: string): ReviewedFinding[] {
    const findings = this.review ? findingsAt(this.review, path) : [];
    const file = join(this.#root, path);
    if (findings.length === 0) return [];
    if (!this.#texts.has(path)) {
      // The file may have changed since the last run, and then the lines are unknown.
      if (this.isRunning || !isFile(file)) return [];
      this.#texts.set(path, readText(file) ?? '');
    }
    return followEdits(findings, this.#texts.get(path) as string, text);
  }

  async close(): Promise<void> {
    this.#running?.abort();
    await (await this.#analyzer).close();
  }
}
