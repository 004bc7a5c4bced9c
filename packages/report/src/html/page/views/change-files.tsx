import type { VNode } from 'preact';
import type { Change } from '../../data/page-data';
import { filterChangedFiles } from '../../model/filter-changes';
import { counted } from '../../model/format';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Path } from '../parts/cells';
import { changeColumn } from '../parts/columns';
import { FilterBar } from '../parts/filter-bar';
import { Table } from '../parts/table';

export function ChangeFiles({ change }: { change: Change }): VNode {
  const files = filterChangedFiles(change, useNavigation().route);
  return (
    <>
      <FilterBar
        projects={change.projects.map(({ name }) => name)}
        owners={change.owners.map(({ name }) => name)}
        summary={counted(files.length, 'file')}
      />
      <Card title="Changed files" hint="Those that the config covers.">
        <Table
          id="files"
          rows={files}
          sort="-Change"
          columns={[
            {
              title: 'File',
              kind: 'main',
              value: ({ path }) => path,
              cell: ({ path, previousPath }) => (
                <>
                  <Path path={path} />
                  {previousPath && <p class="hint">was {previousPath}</p>}
                </>
              ),
            },
            change.projects.length > 1 && { title: 'Project', minor: true, value: (file) => file.project },
            { title: 'Status', minor: true, value: (file) => file.status },
            { title: 'Before', kind: 'number', minor: true, value: (file) => file.before },
            { title: 'After', kind: 'number', value: (file) => file.after },
            changeColumn,
          ]}
        />
      </Card>
    </>
  );
}
