import { DebtError, decode, hashText } from '@nx-debt/core';
import { readEntries } from '../git/read-entries';
import type { Source } from '../git/source';
import type { Workspace } from '../workspace/workspace';
import type { Review } from './analyzer';
import type { SavedChange } from './judge-draft';

/** The change, or why there is no base for one. */
export type MaybeBase = SavedChange | DebtError;

/** A rule that fails on more files than this fails on most, and each try may take its whole timeout. */
const MAX_FAILED = 3;
const RULE_FAILURE = /^Rule .+? failed on (.+?): /;

interface Failure {
  error: DebtError;
  /** Of the rules, the base and the file's text. */
  state: string;
}

async function stateOf(workspace: Workspace, base: MaybeBase, path: string): Promise<string> {
  const entry = workspace.workTree.entries.get(path);
  const parts = [workspace.identity, base instanceof DebtError ? '' : base.sides.base.hash];
  const { maxFileBytes } = workspace.ruleset.scopeOf(path).limits;
  for await (const group of readEntries(workspace, entry ? [{ entry, maxBytes: maxFileBytes }] : []))
    for (const [, content] of group) if (Buffer.isBuffer(content)) parts.push(decode(content) ?? '');
  return hashText(parts.join('\0'));
}

/** Leaves out the files that a rule failed on until they change, so that each keystroke need not wait for it again. */
export class FailedFiles {
  readonly #failures = new Map<string, Failure>();

  async reviewWithout(
    workspace: Workspace,
    base: MaybeBase,
    review: (workspace: Workspace, base: MaybeBase) => Promise<Omit<Review, 'failures'>>,
  ): Promise<Review> {
    for (const [path, { state }] of this.#failures)
      if (state !== (await stateOf(workspace, base, path))) this.#failures.delete(path);
    while (this.#failures.size <= MAX_FAILED) {
      const failures = new Map([...this.#failures].map(([path, { error }]) => [path, error.message]));
      try {
        const rest =
          base instanceof DebtError
            ? base
            : { ...base, sources: { ...base.sources, base: this.#without(base.sources.base) } };
        return {
          ...(await review({ ...workspace, workTree: this.#without(workspace.workTree) }, rest)),
          failures,
        };
      } catch (error) {
        const path = error instanceof DebtError && RULE_FAILURE.exec(error.message)?.[1];
        if (!path || this.#failures.has(path)) throw error;
        this.#failures.set(path, { error, state: await stateOf(workspace, base, path) });
      }
    }
    throw [...this.#failures.values()][0]?.error;
  }

  #without<T extends Source>(source: T): T {
    if (this.#failures.size === 0) return source;
    return { ...source, entries: new Map([...source.entries].filter(([path]) => !this.#failures.has(path))) };
  }
}
