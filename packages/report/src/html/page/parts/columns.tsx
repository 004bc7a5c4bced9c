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
    <Link to={{ view: 'files', file: path }}>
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

export const changeColumn: Column<{ before: number; after: number }> = {
  title: 'Change',
  kind: 'number',
  value: (row) => row.after - row.before,
  cell: (row) => <Delta value={row.after - row.before} />,
};
