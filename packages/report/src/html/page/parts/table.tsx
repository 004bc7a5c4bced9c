import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { number } from '../../model/format';
import { useNavigation } from '../navigation';
import { reveal } from '../reveal';
import { Bar } from './cells';

export interface Column<Row> {
  title: string;
  /** What the column sorts by, and shows unless it has a `cell`. */
  value(row: Row): string | number;
  cell?(row: Row): ComponentChildren;
  /** `main` takes the room that the others leave. */
  kind?: 'text' | 'main' | 'number' | 'bar';
  /** Left out on a narrow screen. */
  minor?: boolean;
}

interface Props<Row> {
  /** Names the table's order and page in the URL. */
  id: string;
  rows: Row[];
  columns: (Column<NoInfer<Row>> | false)[];
  /** A column's title; `-Score` is highest first. */
  sort: string;
  pageSize?: number;
  /** Only this many rows, in a fixed order. */
  top?: number;
  empty?: string;
}

const isNumeric = ({ kind }: Column<never>): boolean => kind === 'number' || kind === 'bar';
const classOf = ({ kind = 'text', minor }: Column<never>): string => `${kind}-cell${minor ? ' minor' : ''}`;

function cellOf<Row>(column: Column<Row>, rows: Row[]): (row: Row) => ComponentChildren {
  if (column.cell) return column.cell;
  if (column.kind === 'bar') {
    const max = rows.reduce((max, row) => Math.max(max, Number(column.value(row))), 0);
    return (row) => <Bar value={Number(column.value(row))} max={max} />;
  }
  return column.kind === 'number' ? (row) => number(Number(column.value(row))) : column.value;
}

const collator = new Intl.Collator('en', { numeric: true });

/** A stable sort by a number, or by text as people read it: `a2` before `a10`. */
function sortRows<Row>(rows: Row[], valueOf: (row: Row) => string | number, descending: boolean): Row[] {
  const sign = descending ? -1 : 1;
  return rows
    .map((row) => ({ row, value: valueOf(row) }))
    .sort(({ value: a }, { value: b }) => {
      const bothNumbers = typeof a === 'number' && typeof b === 'number';
      return sign * (bothNumbers ? a - b : collator.compare(String(a), String(b)));
    })
    .map(({ row }) => row);
}

/** Only one page of rows is ever in the document, which keeps it quick with any number of them. */
export function Table<Row>({ id, rows, top, pageSize = top ?? 50, ...props }: Props<Row>): VNode {
  const { route, go } = useNavigation();
  const scroller = useRef<HTMLDivElement>(null);
  const columns = props.columns.filter((column) => column !== false);
  const columnOf = (sort = ''): Column<Row> | undefined =>
    columns.find(({ title }) => title === sort.replace(/^-/, ''));
  const chosen = top ? undefined : route[`${id}.sort`];
  const sort = chosen && columnOf(chosen) ? chosen : props.sort;
  const [sortedBy, descending] = [columnOf(sort) as Column<Row>, sort.startsWith('-')];
  const sorted = useMemo(() => sortRows(rows, sortedBy.value, descending), [rows, sort]);
  if (rows.length === 0) return <p class="empty">{props.empty ?? 'Nothing matches the filters.'}</p>;

  const pages = top ? 1 : Math.ceil(rows.length / pageSize);
  const page = Math.max(1, Math.min(pages, Math.floor(Number(route[`${id}.page`])) || 1));
  const start = (page - 1) * pageSize;
  const shown = sorted.slice(start, start + pageSize);
  const cells = columns.map((column) => cellOf(column, rows));

  const heading = (column: Column<Row>): VNode => {
    const isSorted = column === sortedBy && !top;
    const next = `${(isSorted ? !descending : isNumeric(column)) ? '-' : ''}${column.title}`;
    return (
      <th
        scope="col"
        class={classOf(column)}
        aria-sort={isSorted ? (descending ? 'descending' : 'ascending') : undefined}
      >
        {top ? (
          column.title
        ) : (
          <button onClick={() => go({ [`${id}.sort`]: next }, 'replace')}>{column.title}</button>
        )}
      </th>
    );
  };
  const turnTo = (to: number): void => {
    go({ [`${id}.page`]: `${to}` }, 'replace');
    if (scroller.current && scroller.current.getBoundingClientRect().top < 0) reveal(scroller.current);
  };
  const turn = (label: string, to: number): VNode => {
    const exists = to >= 1 && to <= pages;
    return (
      <button aria-disabled={!exists} onClick={() => exists && turnTo(to)}>
        {label}
      </button>
    );
  };

  return (
    <>
      <div ref={scroller} class="scroller">
        <table>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr>
                {columns.map((column, index) => (
                  <td class={classOf(column)}>{cells[index]?.(row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pages > 1 && (
        <div class="actions pager">
          <span class="hint">
            {number(start + 1)}–{number(start + shown.length)} of {number(rows.length)}
          </span>
          {turn('Previous', page - 1)}
          {turn('Next', page + 1)}
        </div>
      )}
    </>
  );
}
