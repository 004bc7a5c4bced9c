import type { RuleInfo } from '@nx-debt/core';
import type { Movement } from '../../model/change-files';
import { type Counts, countsCell } from '../../model/counts';
import type { FileRow } from '../../model/files';
import { number } from '../../model/format';
import type { Total } from '../../model/totals';
import { Badge, Delta, Path } from './cells';
import { Link } from './link';
import type { Column } from './table';

export const fileColumn: Column<FileRow> = {
  title: 'File',
  kind: 'main',
  value: (file) => file.path,
  cell: ({ path }) => (
    <Link to={{ file: path }}>
      <Path path={path} />
    </Link>
  ),
};

export const findingsColumn: Column<Counts> = {
  title: 'Findings',
  kind: 'number',
  minor: true,
  value: ({ count }) => count,
  cell: countsCell,
};

/** A blocker's finding has no score, and a 0 would make it look harmless. */
export const scoreColumn: Column<{ rule: RuleInfo; score: number }> = {
  title: 'Score',
  kind: 'number',
  value: ({ score }) => score,
  cell: ({ rule, score }) =>
    rule.severity === 'blocker' ? <Badge tone="bad">blocker</Badge> : number(score),
};

export const totalColumns: Column<Total>[] = [
  { title: 'Files', kind: 'number', minor: true, value: (total) => total.files },
  findingsColumn,
  { title: 'Score', kind: 'bar', value: (total) => total.score },
];

export const movementColumns: Column<Movement>[] = [
  { title: 'Added', kind: 'number', value: ({ added }) => added },
  { title: 'Fixed', kind: 'number', value: ({ fixed }) => fixed },
  {
    title: 'Change',
    kind: 'number',
    value: ({ delta }) => delta,
    cell: ({ delta }) => <Delta value={delta} />,
  },
];
