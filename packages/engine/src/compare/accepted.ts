import { acceptLines, isBlocker, isBlockerAt, readAccepted, toList } from '@nx-debt/core';
import { type Repository, shallowCommits } from '../git/repository';
import { DEEPEN } from '../git/revisions';
import { askFields } from '../git/ask-git';
import type { CompareOptions } from '../options';
import type { BothSettings } from './both-settings';

/** What follows `Debt-Accept:` in the messages of a change's commits. */
export interface AcceptLines {
  texts: string[];
  /** The history is cut, so commits that the base has may be among them. */
  isCut?: boolean;
}

/** The debt that a change accepts. */
export interface Accepted {
  /** Undefined unless the rule's new findings at that path are accepted. */
  reasonFor(this: void, path: string, rule: string): string | undefined;
  /** Whether any of a rule's new findings are. */
  hasRule(this: void, rule: string): boolean;
  isAny: boolean;
}

export async function readAcceptLines(
  repository: Repository,
  bases: string[],
  head: string | null,
): Promise<AcceptLines> {
  if (head === null || bases.includes(head)) return { texts: [] };
  const range = [`${head}^{commit}`, '--not', ...bases.map((hash) => `${hash}^{commit}`)];
  // Git fails if a side is a tree, which has no commits.
  const commits = await askFields(repository, [
    'log',
    '-z',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--format=%H%n%B',
    ...range,
    '--',
  ]).catch(() => []);
  const cuts = shallowCommits(repository);
  return {
    texts: commits.flatMap(acceptLines),
    isCut: commits.some((it) => cuts.some((hash) => it.startsWith(hash))),
  };
}

export function acceptedBy(
  { today, rulesets }: BothSettings,
  { texts, isCut }: AcceptLines,
  { accept }: CompareOptions,
): Accepted {
  if (isCut && texts.length > 0)
    today.warn(
      `"Debt-Accept" lines were passed over, since this clone is too shallow to tell whose commits they are in. ${DEEPEN}`,
    );
  const { reasons, warnings } = readAccepted([...toList(accept), ...(isCut ? [] : texts)], rulesets);
  warnings.forEach(today.warn);
  for (const { id } of today.ruleset.rules.filter((it) => isBlocker(it) && reasons.has(it.id)))
    today.warn(`"Debt-Accept" accepts no finding of ${id}, which is a blocker.`);
  return {
    reasonFor: (path, rule) =>
      reasons.has(rule) && rulesets.every((it) => it.scopeOf(path).accept && !isBlockerAt(it, rule, path))
        ? reasons.get(rule)
        : undefined,
    hasRule: (rule) => reasons.has(rule) && rulesets.every(({ scopes }) => scopes.every((it) => it.accept)),
    isAny: reasons.size > 0,
  };
}
