import { type Change, type SideFinding, TOOLS, type Version } from '@nx-debt/core';
import type { TreeResult } from '../jobs/job';

/** The comments with which the usual tools are told to look away. */
const DIRECTIVE =
  /(?:eslint|oxlint|stylelint)-disable|biome-ignore|@ts-(?:ignore|nocheck|expect-error)|\bnoqa\b|\btype: ignore/g;

const directivesIn = (version?: Version): number => version?.content.match(DIRECTIVE)?.length ?? 0;

/** Whether the other version of its file has the finding's line too, perhaps with a comment after it. */
function isInBoth({ file, side, at }: SideFinding): boolean {
  const other = file.versions[side === 'before' ? 'after' : 'before'];
  return other !== undefined && other.content.includes(at?.text.trim() ?? '');
}

/** Whether a tool that says which files it looks at left this one out. */
const isLeftOut = (result: TreeResult, { rule }: SideFinding, version?: Version): boolean =>
  version !== undefined && result.looksAt?.(rule.id, version.path) === false;

/**
 * A tool's finding can come or go while its code stays, because the tool was told to look elsewhere.
 * That is neither a fix nor new debt.
 */
export function withToolScope(tree: Record<'before' | 'after', TreeResult>, change: Change): Change {
  const finding =
    change.outcome === 'fixed' ? change.before : change.outcome === 'added' ? change.after : undefined;
  if (!finding?.rule.tool && finding?.rule.source !== 'eslint') return change;
  const { before, after } = finding.file.versions;
  if (!isInBoth(finding)) return change;
  if (change.outcome === 'added') {
    const isOnlyMoved = before?.path !== after?.path && before?.content === after?.content;
    const { name } = finding.rule.tool ?? {};
    const readsOneFile = name !== undefined && TOOLS[name].judgesFileAlone;
    const cameIntoScope = isLeftOut(tree.before, finding, before) || (isOnlyMoved && readsOneFile);
    return cameIntoScope ? { ...change, outcome: 'movedIntoScope' } : change;
  }
  if (isLeftOut(tree.after, finding, after))
    return { ...change, outcome: 'hidden', cause: before?.path === after?.path ? 'config' : 'path' };
  return directivesIn(after) > directivesIn(before)
    ? { ...change, outcome: 'hidden', cause: 'ignore' }
    : change;
}
