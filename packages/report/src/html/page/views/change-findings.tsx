import type { HiddenCause, RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { said } from '../../../content/said';
import { HIDDEN_WORDS } from '../../../content/hidden';
import type { Change, ChangeList } from '../../data/page-data';
import { countsOf, describeCounts, linesOverText } from '../../model/counts';
import { type ChangeRow, filterChanges } from '../../model/filter-changes';
import { number } from '../../model/format';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Path, RuleName } from '../parts/cells';
import { FilterBar } from '../parts/filter-bar';
import { FileLink } from '../parts/host-links';
import { HowToFix } from '../parts/how-to-fix';
import { type Column, Table } from '../parts/table';

const hiddenList = (cause: HiddenCause): [title: string, hint: string] => [
  HIDDEN_WORDS[cause].title,
  `Hidden by ${HIDDEN_WORDS[cause].by}. They leave the score, but do not count as fixed.`,
];

const LISTS: Record<ChangeList, [title: string, hint?: string]> = {
  added: ['Added'],
  ignore: hiddenList('ignore'),
  generated: hiddenList('generated'),
  path: hiddenList('path'),
  config: hiddenList('config'),
  skipped: hiddenList('skipped'),
  fixed: ['Fixed', 'At the place that they had in the base.'],
  movedIntoScope: [
    'Moved into scope',
    'Old code that a rule now covers. It raises the score, but does not count as added.',
  ],
};

const placeColumn = (inBase: boolean): Column<ChangeRow> => ({
  title: 'Place',
  kind: 'main',
  value: ({ path, line = 0 }) => `${path}:${line}`,
  cell: ({ path, line, rule, count, text, message, code, isNew }) => (
    <>
      <b class="narrow-only">{rule.title}</b>
      <FileLink path={path} line={line} inBase={inBase}>
        <Path path={path} line={line} />
      </FileLink>
      {rule.maxLines !== undefined ? (
        <p class="hint">{linesOverText(count)}</p>
      ) : (
        count !== 1 && <p class="hint">{number(count)} matches</p>
      )}
      {isNew && <p class="hint">New in this change</p>}
      {(code ?? message) && <p class="hint">{said({ code, message })}</p>}
      {text && <code class="source">{text}</code>}
    </>
  ),
});

export function ChangeFindings({ change, rules }: { change: Change; rules: RuleInfo[] }): VNode {
  const { route } = useNavigation();
  const lists = (Object.keys(LISTS) as ChangeList[])
    .filter((id) => change.lists[id].length > 0)
    .map((id) => ({ id, rows: filterChanges(change, id, rules, route) }));
  const counts = countsOf(lists.flatMap(({ rows }) => rows));
  return (
    <>
      <FilterBar
        rules={rules}
        projects={change.projects.map(({ name }) => name)}
        owners={change.owners.map(({ name }) => name)}
        summary={describeCounts(counts)}
      />
      {lists.map(({ id, rows }) => (
        <>
          <Card title={LISTS[id][0]} hint={LISTS[id][1]}>
            <Table
              id={id}
              rows={rows}
              sort="-Score"
              pageSize={20}
              columns={[
                placeColumn(id === 'fixed'),
                {
                  title: 'Rule',
                  minor: true,
                  value: ({ rule }) => rule.title,
                  cell: ({ rule }) => <RuleName rule={rule} />,
                },
                change.projects.length > 1 && { title: 'Project', minor: true, value: (row) => row.project },
                { title: 'Score', kind: 'number', value: (row) => row.score },
              ]}
            />
          </Card>
          {id === 'added' && <HowToFix rules={rows.map(({ rule }) => rule)} />}
        </>
      ))}
    </>
  );
}
