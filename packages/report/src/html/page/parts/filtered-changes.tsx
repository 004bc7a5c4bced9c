import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { Change } from '../../data/page-data';
import { type FileMovement, changedFiles } from '../../model/change-files';
import { countsOf, describeCounts } from '../../model/counts';
import { type ChangeRow, filterChanges } from '../../model/filter-changes';
import { counted } from '../../model/format';
import { useNavigation } from '../navigation';
import { FilterBar } from './filter-bar';

interface Props {
  change: Change;
  rules: RuleInfo[];
  all: ChangeRow[];
  render(rows: ChangeRow[], files: FileMovement[]): VNode;
}

/** The filters, above a view of a compare's findings and files that pass them. */
export function FilteredChanges({ change, rules, all, render }: Props): VNode {
  const { route } = useNavigation();
  const rows = filterChanges(all, route);
  const files = changedFiles(change, rows, route);
  return (
    <>
      {(all.length > 0 || change.before > 0 || change.after > 0) && (
        <FilterBar
          rules={rules}
          projects={change.projects.map(({ name }) => name)}
          owners={change.owners.map(({ name }) => name)}
          summary={`${describeCounts(countsOf(rows))} · ${counted(files.length, 'changed file')} with debt`}
        />
      )}
      {render(rows, files)}
    </>
  );
}
