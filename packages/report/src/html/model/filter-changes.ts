import type { RuleInfo } from '@nx-debt/core';
import type { Change, ChangeEntry, ChangeList } from '../data/page-data';
import { ownersOf } from '../data/owners-of';
import { rulePasses } from './files';
import type { Route } from './route';
import { searchFor } from './search';

export type ChangeRow = Omit<ChangeEntry, 'rule'> & { rule: RuleInfo };

type ChangedFile = Change['files'][number];

function filePasses(file: Pick<ChangedFile, 'project' | 'owners'>, { project, owner }: Route): boolean {
  return (!project || file.project === project) && (!owner || ownersOf(file).includes(owner));
}

export function filterChangedFiles({ files }: Change, route: Route): ChangedFile[] {
  const matches = searchFor(route.q);
  return files.filter((file) => filePasses(file, route) && matches(file.path, file.previousPath));
}

/** The findings of one of a compare's lists that pass the filters. */
export function filterChanges(
  change: Change,
  list: ChangeList,
  rules: RuleInfo[],
  route: Route,
): ChangeRow[] {
  const matches = searchFor(route.q);
  const rulesById = new Map(rules.map((rule) => [rule.id, rule]));
  // A fixed finding has the path that its file had in the base.
  const owners = new Map(
    change.files.flatMap((file) => [
      [file.previousPath, file.owners],
      [file.path, file.owners],
    ]),
  );
  return change.lists[list]
    .map((entry) => ({ ...entry, rule: rulesById.get(entry.rule) as RuleInfo }))
    .filter(
      ({ rule, path, project, text, message, code }) =>
        rulePasses(rule, route) &&
        filePasses({ project, owners: owners.get(path) }, route) &&
        matches(path, rule.id, rule.title, text, message, code),
    );
}
