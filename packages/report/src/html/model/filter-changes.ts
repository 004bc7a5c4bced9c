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
  owners?: string[];
  /** The gate's reasons that count it, from 1. A reason may count a fix against what was added. */
  reasons: number[];
}

export type Place = Pick<ChangedFile, 'project' | 'owners'>;

export const placeInBase = (file: ChangedFile): Place => ({
  project: file.previousProject ?? file.project,
  owners: file.previousOwners ?? file.owners,
});

export const fails = ({ list, reasons }: ChangeRow): boolean => list !== 'fixed' && reasons.length > 0;

export const scoreOf = (rows: ChangeRow[]): number =>
  withoutDust(rows.reduce((sum, { score }) => sum + score, 0));

function isCounted({ kind, rules, projects }: GateFailure, row: Omit<ChangeRow, 'reasons'>): boolean {
  const { list, rule, project } = row;
  if (!projects.includes(project)) return false;
  if (list === 'fixed' && (kind === 'increase' || kind === 'budget')) return rule.severity !== 'info';
  if (!rules.includes(rule.id)) return false;
  if (kind === 'hidden') return needsAction(row);
  return list === 'added' || (list === 'fixed' && kind === 'rule-budget');
}

/** The findings of all of a compare's lists, the highest score first. */
export function changeRows({ rules, gate }: Pick<PageData, 'rules' | 'gate'>, change: Change): ChangeRow[] {
  const rulesById = new Map(rules.map((rule) => [rule.id, rule]));
  const inHead = new Map(change.files.map((file) => [file.path, file]));
  const renamedFrom = new Map(change.files.map((file) => [file.previousPath, file]));
  const toRow = (list: ChangeList, entry: ChangeEntry): ChangeRow => {
    // A fixed finding has the place that its file had in the base.
    const moved = list === 'fixed' ? renamedFrom.get(entry.path) : undefined;
    const file = moved ?? inHead.get(entry.path);
    const owners = moved?.previousOwners ?? file?.owners;
    const row = { ...entry, list, rule: rulesById.get(entry.rule) as RuleInfo, file, owners };
    const reasons = gate.failures.flatMap((failure, index) => (isCounted(failure, row) ? index + 1 : []));
    return { ...row, reasons };
  };
  return (Object.keys(change.lists) as ChangeList[])
    .flatMap((list) => change.lists[list].map((entry) => toRow(list, entry)))
    .sort((a, b) => b.score - a.score);
}

export function placePasses(place: Place, { project, owner }: Route): boolean {
  return (!project || place.project === project) && (!owner || ownersOf(place).includes(owner));
}

export function filterChanges(rows: ChangeRow[], route: Route): ChangeRow[] {
  const matches = searchFor(route.q);
  return rows.filter(
    ({ rule, path, project, owners, file, reasons, text, message, code, reason }) =>
      rulePasses(rule, route) &&
      placePasses({ project, owners }, route) &&
      (!route.reason || reasons.includes(Number(route.reason))) &&
      matches(path, file?.path, file?.previousPath, rule.id, rule.title, text, message, code, reason),
  );
}
