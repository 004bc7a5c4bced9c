import type { VNode } from 'preact';
import type { Change, ChangeEntry, PageData } from '../../data/page-data';
import { countsOf, describeCounts } from '../../model/counts';
import { counted, number } from '../../model/format';
import { Delta } from '../parts/cells';
import { Notice } from '../parts/notice';
import { RunNotices } from '../parts/run-notices';
import { Stat } from '../parts/stat';
import { ChangeFindings } from './change-findings';

function scoreOf(entries: ChangeEntry[]): number {
  return entries.reduce((sum, entry) => sum + entry.score, 0);
}

export function ChangeOverview({ data, change }: { data: PageData; change: Change }): VNode {
  const { before, after, delta, files, projects, configChanged, lists } = change;
  const hasFindings = Object.values(lists).some((list) => list.length > 0);
  const rules = new Map(data.rules.map((rule) => [rule.id, rule]));
  const describe = (entries: ChangeEntry[]): string =>
    describeCounts(countsOf(entries.map(({ rule, count }) => ({ rule: rules.get(rule), count }))));
  return (
    <>
      {data.gate.passed && (
        <Notice tone="good" title="Gate passed" lines={hasFindings ? [] : ['No debt was added or fixed.']} />
      )}
      <RunNotices data={data} />
      {configChanged.length > 0 && (
        <Notice
          tone="warn"
          title="This change edits the debt config, which can loosen the gate"
          lines={configChanged}
        />
      )}
      <div class="stats">
        <Stat label="Score change" value={<Delta value={delta} />}>
          from {number(before)} to {number(after)} in the changed files
        </Stat>
        <Stat label="Debt added" value={number(scoreOf(lists.added))}>
          in {describe(lists.added)}
        </Stat>
        <Stat label="Debt fixed" value={number(scoreOf(lists.fixed))}>
          in {describe(lists.fixed)}
        </Stat>
        <Stat label="Files changed" value={number(files.length)}>
          in {counted(projects.length, 'project')}
        </Stat>
      </div>
      {hasFindings && <ChangeFindings change={change} rules={data.rules} />}
    </>
  );
}
