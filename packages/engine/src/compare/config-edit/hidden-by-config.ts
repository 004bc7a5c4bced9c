import { type HiddenFinding, type Match, type Rule, type Ruleset, round, toFinding } from '@nx-debt/core';
import { scoreSource } from '../../workspace/score-source';
import type { Workspace } from '../../workspace/workspace';
import type { Attribution } from '../attribute';
import { isLoosened } from './is-loosened';
import { type Judged, judgeChange } from '../judge-change';
import { type Lists, listChanges } from '../list-changes';
import type { Versions } from '../read-changes';
import { keyOf, located, stockOf } from './stock';

/** What today's rules make of a change. */
export interface Outcome {
  judged: Judged;
  lists: Lists;
  attribution: Attribution;
}

function isSelected({ selection: { ids, tags, codes } }: Ruleset, { id, info, tool }: Rule): boolean {
  if (codes && !tool) return false;
  return (ids?.includes(id) ?? true) && (tags?.some((tag) => info.tags.includes(tag)) ?? true);
}

export const withoutTrees = (workspace: Workspace): Workspace => ({
  ...workspace,
  treeMatches: async () => new Map(),
});

/** What the base's rules find in the head and today's do not, apart from what `lists` has as hidden already. */
export async function hiddenByConfig(
  { today, base }: Record<'today' | 'base', Workspace>,
  versions: Versions,
  { lists, attribution }: Outcome,
): Promise<HiddenFinding[]> {
  const { head, differing } = versions;
  const { filter, projectOf } = attribution;
  const loosened = (kind: 'file' | 'tree'): string[] =>
    [...head.entries.keys()].filter(
      (path) => filter(path) && isLoosened(base.ruleset, today.ruleset, path, kind),
    );
  // A rule's function may use anything else of its config, so the changed files are scanned whatever it looks like.
  const forTree = loosened('tree');
  const suspects = new Set([...[...differing].filter(filter), ...loosened('file'), ...forTree]);
  const [byBase, byToday] = (forTree.length > 0 ? [base, today] : [base, today].map(withoutTrees)) as [
    Workspace,
    Workspace,
  ];
  const isSuspect = (path: string): boolean => suspects.has(path);
  const was = await scoreSource(byBase, head, isSuspect);
  const is = await scoreSource(byToday, head, isSuspect);
  const seen = [...is.matches].flatMap(([path, matches]) =>
    matches.map((match): [string, Match] => [path, match]),
  );
  const takeSeen = stockOf([...seen, ...located(lists.hidden.filter(({ cause }) => cause !== 'ignore'))]);
  // Under a rule that only got another id, old findings are still in sight.
  const takeRenamed = stockOf(
    seen
      .filter(([path, { rule }]) => !base.ruleset.reportedRule(path, rule))
      .map(([path, it]) => [path, { ...it, rule: '' }]),
  );

  const baseLists = listChanges(attribution, (await judgeChange(byBase, versions, filter)).changes);
  const takeNew = stockOf(located(baseLists.added));
  const takeArrived = stockOf(located(baseLists.movedIntoScope));
  const texts = new Map(baseLists.added.map((it) => [keyOf(it.path, it), it.text]));
  const lost = [...was.matches].flatMap(([path, matches]) =>
    matches.flatMap((match): HiddenFinding[] => {
      const [key, rule] = [keyOf(path, match), base.ruleset.reportedRule(path, match.rule)];
      if (!rule || match.ignored || !isSelected(today.ruleset, rule)) return [];
      const missing = round(match.count - takeSeen(key, match.count));
      const written = takeNew(key, missing);
      let old = round(missing - written);
      old = round(old - takeArrived(key, old));
      old = round(old - takeRenamed(keyOf(path, { ...match, rule: '' }), old));
      const hidden = (count: number, isNew: boolean): HiddenFinding[] =>
        count > 0
          ? [
              {
                path,
                project: projectOf(path),
                ...toFinding({ ...match, count }, rule),
                text: texts.get(key),
                cause: 'config',
                isNew,
              },
            ]
          : [];
      return [...hidden(written, true), ...hidden(old, false)];
    }),
  );
  // A finding may be hidden twice over: by a comment, a mark or a path, under a rule that is switched off too.
  const takeListed = stockOf(located(lists.hidden));
  const hiddenTwice = baseLists.hidden.filter((it) => {
    const rule = base.ruleset.rules.find(({ id }) => id === it.rule);
    return (
      it.isNew && rule && isSelected(today.ruleset, rule) && takeListed(keyOf(it.path, it), it.count) === 0
    );
  });
  return [...lost, ...hiddenTwice];
}
