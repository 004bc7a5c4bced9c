import type { GateFailure, RuleInfo } from '@nx-debt/core';
import { needsAction } from '../../content/hidden';
import type { Change, ChangeEntry, ChangeList, PageData } from '../data/page-data';
import { ownersOf } from '../data/owners-of';
import { rulePasses } from './files';
import type { Route } from './route';
import { searchFor } from './search';
import { withoutDust } from './series';

export type ChangedFile = Change['files'][number];

export interface ChangeRow extends Omit<ChangeEntry, 'rule'> {
  rule: RuleInfo;
  list: ChangeList;
  /** Absent where an edit of the config hides a finding in a file that did not change. */
  file?: ChangedFile;
  /** The gate's reasons that it is a cause of, counted from 1. */
  reasons: number[];
}

export const scoreOf = (rows: ChangeRow[]): number =>
  withoutDust(rows.reduce((sum, { score }) => sum + score, 0));

function isCause({ kind, rules, projects }: GateFailure, list: ChangeList, entry: ChangeEntry): boolean {
  const isOfKind = kind === 'hidden' ? needsAction(entry) : list === 'added';
  return isOfKind && rules.includes(entry.rule) && projects.includes(entry.project);
}

/** The findings of all of a compare's lists, the highest score first. */
export function changeRows({ rules, gate }: Pick<PageData, 'rules' | 'gate'>, change: Change): ChangeRow[] {
  const rulesById = new Map(rules.map((rule) => [rule.id, rule]));
  const inHead = new Map(change.files.map((file) => [file.path, file]));
  const renamedFrom = new Map(change.files.map((file) => [file.previousPath, file]));
  const toRow = (list: ChangeList, entry: ChangeEntry): ChangeRow => ({
    ...entry,
    list,
    rule: rulesById.get(entry.rule) as RuleInfo,
    // A fixed finding has the path that its file had in the base.
    file: (list === 'fixed' ? renamedFrom.get(entry.path) : undefined) ?? inHead.get(entry.path),
    reasons: gate.failures.flatMap((failure, index) => (isCause(failure, list, entry) ? index + 1 : [])),
  });
  return (Object.keys(change.lists) as ChangeList[])
    .flatMap((list) => change.lists[list].map((entry) => toRow(list, entry)))
    .sort((a, b) => b.score - a.score);
}

export function filePasses(
  file: Pick<ChangedFile, 'project' | 'owners'>,
  { project, owner }: Route,
): boolean {
  return (!project || file.project === project) && (!owner || ownersOf(file).includes(owner));
}

export function filterChanges(rows: ChangeRow[], route: Route): ChangeRow[] {
  const matches = searchFor(route.q);
  return rows.filter(
    ({ rule, path, project, file, reasons, text, message, code, reason }) =>
      rulePasses(rule, route) &&
      filePasses({ project, owners: file?.owners }, route) &&
      (!route.reason || reasons.includes(Number(route.reason))) &&
      matches(path, rule.id, rule.title, text, message, code, reason),
  );
}
