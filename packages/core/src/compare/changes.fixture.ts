import { rulesetOf } from '../config/ruleset.fixture';
import type { RuleConfig } from '../config/rule-schemas';
import { loadHasher } from '../hash';
import { matchFile } from '../match/match-file';
import type { Version } from './changed-file';
import type { Change } from './classify-pairs';
import { findChanges } from './find-changes';

type Texts = Record<string, string>;

/** `added a.ts:3`, with the cause and a count other than 1 after it. */
export function describeChange({ outcome, before, after, count, cause }: Change): string {
  const { path, match } = after ?? before ?? {};
  const place = match?.line ? `${path}:${match.line}` : path;
  return [outcome, place, cause, count !== 1 && `x${count}`].filter(Boolean).join(' ');
}

/** What became of the rules' findings between two sets of files. `legacy/` is not scanned. */
export async function changesOf(
  rules: Partial<RuleConfig>[],
  before: Texts,
  after: Texts,
): Promise<Change[]> {
  await loadHasher();
  const fileRules = rules.map((rule, index) => ({ id: `R${index}`, title: '', debtScore: 1, ...rule }));
  const ruleset = rulesetOf({ '': { fileRules, exclude: 'legacy/**' } });
  const versionOf = async (path: string, content?: string): Promise<Version | undefined> => {
    if (content === undefined) return undefined;
    const applied = ruleset.covers(path) ? ruleset.rulesFor(path, 'file') : [];
    const matches = await matchFile(path, content, applied, { lint: () => Promise.resolve(undefined) });
    return { path, content, matches };
  };
  const files = await Promise.all(
    Object.keys({ ...before, ...after }).map(async (path) => ({
      before: await versionOf(path, before[path]),
      after: await versionOf(path, after[path]),
    })),
  );
  return findChanges(files, [ruleset]);
}
