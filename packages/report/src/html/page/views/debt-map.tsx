import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Snapshot } from '../../data/page-data';
import { areasOf, routeTo } from '../../model/areas';
import type { FileRow } from '../../model/files';
import type { Route } from '../../model/route';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { totalColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { Table } from '../parts/table';
import { Treemap } from '../parts/treemap';

function Breadcrumbs({ route: { project, folder } }: { route: Route }): VNode {
  const names = folder?.split('/') ?? [];
  return (
    <span class="breadcrumbs">
      <Link to={{ project: '', folder: '' }}>Everything</Link>
      {project && <Link to={{ folder: '' }}>{project}</Link>}
      {names.map((name, index) => (
        <Link to={{ folder: names.slice(0, index + 1).join('/') }}>{name}</Link>
      ))}
    </span>
  );
}

export function DebtMap({ snapshot, files }: { snapshot: Snapshot; files: FileRow[] }): VNode {
  const { route } = useNavigation();
  const areas = useMemo(() => areasOf(files, route.folder), [files]);
  return (
    <>
      <Card
        title="Where the debt is"
        hint={<Breadcrumbs route={route} />}
        actions={<Link to={{ view: 'files' }}>List these files</Link>}
      >
        {areas.some(({ score }) => score > 0) ? (
          <Treemap areas={areas} snapshot={snapshot} height={480} />
        ) : (
          <p class="empty">Nothing with a score matches the filters.</p>
        )}
      </Card>
      {areas.length > 0 && (
        <Card title={areas[0]?.kind === 'project' ? 'Projects' : 'Folders and files'}>
          <Table
            id="areas"
            rows={areas}
            sort="-Score"
            pageSize={25}
            columns={[
              {
                title: 'Name',
                kind: 'main',
                value: (area) => area.label,
                cell: (area) => (
                  <Link to={routeTo(area, snapshot.projects.length > 1)}>
                    {area.label}
                    {area.kind === 'folder' && '/'}
                  </Link>
                ),
              },
              ...totalColumns,
            ]}
          />
        </Card>
      )}
    </>
  );
}
