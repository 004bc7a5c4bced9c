import type { Movement } from '../../model/change-files';
import { type Counts, countsCell } from '../../model/counts';
import type { FileRow } from '../../model/files';
import type { Total } from '../../model/totals';
import { Delta, Path } from './cells';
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

export const totalColumns: Column<Total>[] = [
  { title: 'Files', kind: 'number', minor: true, value: (total) => total.files },
  findingsColumn,
  { title: 'Score', kind: 'bar', value: (total) => total.score },
];

export const movementColumns: Column<Movement>[] = [
  { title: 'Added', kind: 'number', minor: true, value: ({ added }) => added },
  { title: 'Fixed', kind: 'number', minor: true, value: ({ fixed }) => fixed },
  {
    title: 'Change',
    kind: 'number',
    value: ({ delta }) => delta,
    cell: ({ delta }) => <Delta value={delta} />,
  },
];
