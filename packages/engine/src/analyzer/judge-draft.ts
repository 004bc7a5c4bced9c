import { type Finding, type Match, groupBy, round, scoreOf } from '@nx-debt/core';
import type { Attribution } from '../compare/attribute';
import { toGated } from '../compare/build-compare';
import { type Judged, judgeChange } from '../compare/judge-change';
import {
  withMovedBaseRules,
  movedConfigs,
  mayBeStillExcluded,
  withoutStillExcluded,
} from '../compare/config-edit';
import { listChanges } from '../compare/list-changes';
import { withRepeatedConfigs } from '../workspace/repeated-configs';
import type { Workspace } from '../workspace/workspace';
import type { Base } from './kept-base';

/** The rules that read one file, or those that read the whole tree. */
type RuleKind = 'file' | 'tree';

export interface Draft {
  /** By path. */
  added: Map<string, Finding[]>;
  delta: number;
  treeMatches: Map<string, Match[]>;
}

/** An editor shows no projects, owners or gate, and working them out would slow every keystroke. */
const unattributed = ({ ruleset }: Workspace): Attribution => ({
  ruleset,
  projectOf: () => '',
  ownersOf: () => undefined,
  filter: () => true,
});

function deltaOf(attribution: Attribution, { files, tree }: Judged, kind: RuleKind): number {
  const scoreOn = (side: 'before' | 'after'): number => {
    const ofTree = new Set([...tree[side].values()].flat());
    const isCounted = (match: Match): boolean => ofTree.has(match) === (kind === 'tree');
    return scoreOf(
      files.flatMap(({ [side]: version }) =>
        version ? toGated(attribution, version.path, version.matches.filter(isCounted)) : [],
      ),
    );
  };
  return round(scoreOn('after') - scoreOn('before'));
}

/** The part of `compare` that says which findings are added, and what one kind of rule adds to the score. */
export function judgeDraft(
  workspace: Workspace,
  base: Base,
  kind: RuleKind,
  unsaved: string[] = [],
): Promise<Draft> {
  const differing = new Set([...base.differing, ...unsaved]);
  const versions = { base: base.files, head: workspace.workTree, differing };
  const moves = movedConfigs(workspace.ruleset, versions);
  return withRepeatedConfigs(workspace, [...moves], async (repeating) => {
    const today = kind === 'tree' ? repeating : { ...repeating, treeMatches: async () => new Map() };
    const first = await judgeChange(today, versions);
    const baseRuleset = mayBeStillExcluded(first, today.ruleset)
      ? await withMovedBaseRules(
          today,
          versions,
          moves,
          async ({ ruleset }) => ruleset,
          () => false,
        )
      : undefined;
    const judged = baseRuleset ? withoutStillExcluded(first, baseRuleset, today.ruleset) : first;
    const attribution = unattributed(today);
    return {
      added: groupBy(listChanges(attribution, judged.changes).added, ({ path }) => path),
      delta: deltaOf(attribution, judged, kind),
      treeMatches: judged.tree.after,
    };
  });
}
