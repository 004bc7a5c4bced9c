import type { VNode } from 'preact';
import type { Change } from '../../data/page-data';
import { type FileMovement, movementOf, otherParts, sumOfFiles } from '../../model/change-files';
import type { ChangeRow } from '../../model/filter-changes';
import { number } from '../../model/format';
import { NO_FILTERS } from '../../model/route';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Path } from '../parts/cells';
import { movementColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';
import { ChangeFindings } from './change-findings';

function FileCell(file: FileMovement): VNode {
  const { path, previousPath, status } = file;
  const note = [
    previousPath ? `was ${previousPath}` : status !== 'changed' && status,
    otherParts(file),
    file.failsGate && 'fails the gate',
  ];
  return (
    <>
      <Link to={{ file: path }}>
        <Path path={path} />
      </Link>
      <p class="hint">{note.filter(Boolean).join('; ')}</p>
    </>
  );
}

export function ChangeFiles({ change, files }: { change: Change; files: FileMovement[] }): VNode {
  const { isWhole } = sumOfFiles(files);
  return (
    <Card
      title="Changed files"
      hint={
        isWhole
          ? 'Those with debt on either side, with their scores.'
          : 'Those in which a finding that passes the filters came or went, with the scores of those findings.'
      }
    >
      <Table
        id="files"
        rows={files}
        sort="-Change"
        columns={[
          { title: 'File', kind: 'main', value: ({ path }) => path, cell: (file) => <FileCell {...file} /> },
          change.projects.length > 1 && { title: 'Project', minor: true, value: (file) => file.project },
          isWhole && { title: 'Before', kind: 'number', minor: true, value: (file) => file.before },
          isWhole && { title: 'After', kind: 'number', minor: true, value: (file) => file.after },
          ...movementColumns,
        ]}
      />
    </Card>
  );
}

interface FileProps {
  change: Change;
  all: ChangeRow[];
  passing: ChangeRow[];
}

/** What the change did to the file that the reader opened. */
export function ChangeFile({ change, all, passing }: FileProps): VNode {
  const { file: path = '' } = useNavigation().route;
  const file = change.files.find((it) => it.path === path);
  const isOwn = (row: ChangeRow): boolean => file !== undefined && row.file === file;
  const own = all.filter(isOwn);
  const shown = passing.filter(isOwn);
  const facts = file && [
    `Score ${number(file.before)} → ${number(file.after)}`,
    otherParts(movementOf(own, file.after - file.before)),
    file.previousPath ? `was ${file.previousPath}` : file.status,
    file.previousProject ? `from ${file.previousProject} to ${file.project}` : file.project,
    file.owners?.join(', '),
  ];
  return (
    <>
      <Card
        title={path}
        hint={facts?.filter(Boolean).join(' · ')}
        actions={
          <>
            {shown.length < own.length && <Link to={NO_FILTERS}>Show all its findings</Link>}
            <Link to={{ file: '' }}>Back to the list</Link>
          </>
        }
      >
        {own.length === 0 && <p>The change added, fixed and hid no finding in this file.</p>}
      </Card>
      <ChangeFindings change={change} rows={shown} />
    </>
  );
}
