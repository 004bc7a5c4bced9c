import type { VNode } from 'preact';
import { SWITCHED_ON, configEdits } from '../../../content/config-edits';
import type { Change, ChangeList, PageData } from '../../data/page-data';
import { type FileMovement, movementOf, otherParts, sumOfFiles } from '../../model/change-files';
import { countsOf, describeCounts } from '../../model/counts';
import type { ChangeRow } from '../../model/filter-changes';
import { counted, number } from '../../model/format';
import { Delta } from '../parts/cells';
import { FilteredChanges } from '../parts/filtered-changes';
import { Notice } from '../parts/notice';
import { RunNotices } from '../parts/run-notices';
import { Stat } from '../parts/stat';
import { ChangeFindings } from './change-findings';

function Headlines({ rows, files }: { rows: ChangeRow[]; files: FileMovement[] }): VNode {
  const { before, after, delta, isWhole } = sumOfFiles(files);
  const movement = movementOf(rows, delta);
  const describe = (id: ChangeList): string =>
    describeCounts(countsOf(rows.filter(({ list }) => list === id)));
  const basis = isWhole
    ? `from ${number(before)} to ${number(after)} in the changed files`
    : 'by the findings that pass the filters';
  return (
    <div class="stats">
      <Stat label="Score change" value={<Delta value={movement.delta} />}>
        {[basis, otherParts(movement)].filter(Boolean).join('; ')}
      </Stat>
      <Stat label="Debt added" value={number(movement.added)}>
        in {describe('added')}
      </Stat>
      <Stat label="Debt fixed" value={number(movement.fixed)}>
        in {describe('fixed')}
      </Stat>
      <Stat label="Files changed" value={number(files.length)}>
        with debt, in {counted(new Set(files.map(({ project }) => project)).size, 'project')}
      </Stat>
    </div>
  );
}

function SwitchedOn({ data, change: { switchedOn = [] } }: { data: PageData; change: Change }): VNode | null {
  if (switchedOn.length === 0) return null;
  const totals = switchedOn.map((it) => ({
    ...it,
    id: it.rule,
    rule: data.rules.find(({ id }) => id === it.rule),
  }));
  return (
    <Notice
      tone="info"
      title={`${SWITCHED_ON.title}: ${describeCounts(countsOf(totals))} ${SWITCHED_ON.note}`}
      lines={totals.map((it) => `${it.id}: ${describeCounts(countsOf([it]))}, score ${number(it.score)}`)}
    />
  );
}

export function ChangeOverview({
  data,
  change,
  all,
}: {
  data: PageData;
  change: Change;
  all: ChangeRow[];
}): VNode {
  const explained = new Set(all.flatMap(({ reasons }) => reasons));
  return (
    <>
      {data.gate.passed && (
        <Notice
          tone="good"
          title="Gate passed"
          lines={all.length > 0 ? [] : ['No debt was added or fixed.']}
        />
      )}
      <RunNotices
        data={data}
        routeTo={(_, reason) => (explained.has(reason) ? { reason: `${reason}` } : undefined)}
      />
      {configEdits(change).map(({ notice, paths }) => (
        <Notice tone="warn" title={notice} lines={paths} />
      ))}
      <SwitchedOn data={data} change={change} />
      <FilteredChanges
        change={change}
        rules={data.rules}
        all={all}
        render={(rows, files) => (
          <>
            <Headlines rows={rows} files={files} />
            <ChangeFindings change={change} rows={rows} />
          </>
        )}
      />
    </>
  );
}
