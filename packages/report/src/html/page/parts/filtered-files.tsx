import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Snapshot } from '../../data/page-data';
import { describeCounts } from '../../model/counts';
import { type FileRow, filterFiles } from '../../model/files';
import { counted, number } from '../../model/format';
import { totalOf } from '../../model/totals';
import { useNavigation } from '../navigation';
import { CutNotice } from './cut-notice';
import { FilterBar } from './filter-bar';
import { RuleGuide } from './rule-guide';

interface Props {
  snapshot: Snapshot;
  rules: RuleInfo[];
  files: FileRow[];
  render(files: FileRow[]): VNode;
}

/** The filters, above a view of the files that pass them. */
export function FilteredFiles({ snapshot, rules, files, render }: Props): VNode {
  const { route } = useNavigation();
  const { q, rule, tag, project, owner, folder } = route;
  const passing = useMemo(() => filterFiles(files, route), [q, rule, tag, project, owner, folder]);
  const total = totalOf(passing);
  const chosen = rules.find(({ id }) => id === rule);
  return (
    <>
      <FilterBar
        rules={rules}
        projects={snapshot.projects}
        owners={snapshot.owners}
        summary={`Score ${number(total.score)} · ${describeCounts(total)} in ${counted(total.files, 'file')}`}
      />
      <CutNotice snapshot={snapshot} />
      {chosen && route.view === 'files' && !route.file && (
        <div class="card">
          <RuleGuide rule={chosen} />
        </div>
      )}
      {render(passing)}
    </>
  );
}
