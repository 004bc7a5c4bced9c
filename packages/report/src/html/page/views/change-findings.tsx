import type { VNode } from 'preact';
import { ACCEPTED } from '../../../content/accepted';
import { HIDDEN_CAUSES, HIDDEN_WORDS, hiddenBy } from '../../../content/hidden';
import { said } from '../../../content/said';
import type { Change, ChangeList } from '../../data/page-data';
import { countsOf, describeCounts } from '../../model/counts';
import { type ChangeRow, fails } from '../../model/filter-changes';
import { number } from '../../model/format';
import { IN_FILE } from '../../model/route';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Badge, Path, RuleName } from '../parts/cells';
import { scoreColumn } from '../parts/columns';
import { FileLink } from '../parts/host-links';
import { HowToFix } from '../parts/how-to-fix';
import { type Column, Table } from '../parts/table';

const LISTS: { id: ChangeList; title: string; hint?: string }[] = [
  { id: 'added', title: 'Added' },
  { id: 'accepted', title: ACCEPTED.title, hint: `New findings that are ${ACCEPTED.note}.` },
  ...HIDDEN_CAUSES.map((cause) => ({
    id: cause,
    title: HIDDEN_WORDS[cause].title,
    hint: `These are ${hiddenBy({ cause, isNew: false })}. They leave the score, but do not count as fixed.`,
  })),
  { id: 'fixed', title: 'Fixed', hint: 'At the place that they had in the base.' },
  {
    id: 'movedIntoScope',
    title: 'Moved into scope',
    hint: 'Old code that a rule now covers. It raises the score, but does not count as added.',
  },
];

const BLOCKERS = 'With every finding of a blocker in what the change reaches, old or new.';

const gateColumn: Column<ChangeRow> = {
  title: 'Gate',
  kind: 'number',
  // A blocker's finding has no score, which would put it last.
  value: (row) => Number(fails(row)) + Number(fails(row) && row.rule.severity === 'blocker'),
  cell: (row) => fails(row) && <Badge tone="bad">fails</Badge>,
};

const placeColumn = (inBase: boolean): Column<ChangeRow> => ({
  title: 'Place',
  kind: 'main',
  value: ({ path, line = 0 }) => `${path}:${line}`,
  cell: ({ path, line, rule, count, text, message, code, isNew, reason }) => (
    <>
      <b class="narrow-only">{rule.title}</b>
      <FileLink path={path} line={line} inBase={inBase}>
        <Path path={path} line={line} />
      </FileLink>
      {rule.maxLines !== undefined || rule.isAmount ? (
        <p class="hint">{describeCounts(countsOf([{ rule, count }]))}</p>
      ) : (
        count !== 1 && <p class="hint">{number(count)} matches</p>
      )}
      {isNew && <p class="hint">New in this change</p>}
      {(code ?? message) && <p class="hint">{said({ code, message })}</p>}
      {text && <code class="source">{text}</code>}
      {reason && (
        <p>
          <b>Accepted because:</b> {reason}
        </p>
      )}
    </>
  ),
});

/** What fails the gate comes first, among the lists and within each. */
export function ChangeFindings({ change, rows: all }: { change: Change; rows: ChangeRow[] }): VNode {
  const { file } = useNavigation().route;
  const lists = LISTS.map((list) => {
    const rows = all.filter((row) => row.list === list.id);
    const hint =
      list.id === 'added' && rows.some(({ rule }) => rule.severity === 'blocker') ? BLOCKERS : list.hint;
    return { ...list, hint, rows, failing: rows.filter(fails) };
  })
    .filter(({ rows }) => rows.length > 0)
    .sort((a, b) => Math.sign(b.failing.length) - Math.sign(a.failing.length));
  const open = lists.filter(({ id, failing }) => id === 'added' || failing.length > 0);
  const toFix = [...all.filter(fails), ...all.filter(({ list }) => list === 'added')];
  return (
    <>
      {lists.map(({ id, title, hint, rows, failing }) => (
        <>
          <Card title={title} hint={hint}>
            <Table
              id={file ? `${IN_FILE}-${id}` : id}
              rows={rows}
              sort={failing.length > 0 ? '-Gate' : '-Score'}
              pageSize={20}
              columns={[
                placeColumn(id === 'fixed'),
                {
                  title: 'Rule',
                  minor: true,
                  value: ({ rule }) => rule.title,
                  cell: ({ rule }) => <RuleName rule={rule} />,
                },
                change.projects.length > 1 &&
                  !file && { title: 'Project', minor: true, value: (row) => row.project },
                scoreColumn,
                failing.length > 0 && gateColumn,
              ]}
            />
          </Card>
          {id === open.at(-1)?.id && <HowToFix rules={toFix.map(({ rule }) => rule)} />}
        </>
      ))}
    </>
  );
}
