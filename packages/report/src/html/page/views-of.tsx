import type { VNode } from 'preact';
import type { Change, PageData, Snapshot } from '../data/page-data';
import { changedFiles } from '../model/change-files';
import { type FileRow, unpackFiles } from '../model/files';
import { changeRows } from '../model/filter-changes';
import { FilteredChanges } from './parts/filtered-changes';
import { FilteredFiles } from './parts/filtered-files';
import { Unfiltered } from './parts/unused-filters';
import { ChangeFile, ChangeFiles } from './views/change-files';
import { ChangeOverview } from './views/change-overview';
import { ChangeTotals } from './views/change-totals';
import { Codes } from './views/codes';
import { DebtMap } from './views/debt-map';
import { FileFindings } from './views/file-findings';
import { Files } from './views/files';
import { FixFirst } from './views/fix-first';
import { Forecast } from './views/forecast';
import { Migrations } from './views/migrations';
import { NotCounted } from './views/not-counted';
import { Overview } from './views/overview';
import { Owners } from './views/owners';
import { Projects } from './views/projects';
import { Rules } from './views/rules';
import { Trend } from './views/trend';

export interface View {
  id: string;
  label: string;
  render(): VNode;
}

export interface Views {
  tabs: [overview: View, ...others: View[]];
  /** A file opens over the view that lists it. */
  renderFile(): VNode;
}

type Offered = { tabs: View[] } & Pick<Views, 'renderFile'>;

const unfiltered = (view: VNode): VNode => <Unfiltered>{view}</Unfiltered>;

/** A view, if there is `data` for it. */
function offer<Data>(label: string, data: Data | false | undefined, render: (data: Data) => VNode): View[] {
  return data ? [{ id: label.toLowerCase().replace(' ', '-'), label, render: () => render(data) }] : [];
}

function snapshotViews(data: PageData, snapshot: Snapshot): Offered {
  const { rules } = data;
  const all = unpackFiles(snapshot, rules);
  const history = data.history && data.history.times.length > 1 ? data.history : undefined;
  const hasDebt = all.length > 0;
  const filtered = (render: (files: FileRow[]) => VNode) => () => (
    <FilteredFiles snapshot={snapshot} rules={rules} files={all} render={render} />
  );
  const tabs = [
    ...offer('Overview', true, () =>
      unfiltered(<Overview data={data} snapshot={snapshot} history={history} files={all} />),
    ),
    ...offer('Projects', snapshot.projectTotals.length > 1, () =>
      unfiltered(<Projects snapshot={snapshot} history={history} />),
    ),
    ...offer('Trend', history, (history) => <Trend history={history} rules={rules} />),
    ...offer('Forecast', history, (history) => (
      <Forecast history={history} snapshot={snapshot} rules={rules} />
    )),
    ...offer(
      'Map',
      hasDebt,
      filtered((files) => <DebtMap snapshot={snapshot} files={files} />),
    ),
    ...offer(
      'Rules',
      true,
      filtered((files) => (
        <>
          <Rules snapshot={snapshot} rules={rules} files={files} />
          <Codes files={files} />
        </>
      )),
    ),
    ...offer(
      'Files',
      hasDebt,
      filtered((files) => <Files snapshot={snapshot} files={files} />),
    ),
    ...offer(
      'Owners',
      hasDebt && snapshot.owners.length > 0,
      filtered((files) => <Owners files={files} />),
    ),
    ...offer(
      'Fix first',
      hasDebt,
      filtered((files) => <FixFirst snapshot={snapshot} files={files} />),
    ),
    ...offer('Migrations', snapshot.adoption.length > 0, () =>
      unfiltered(<Migrations snapshot={snapshot} history={history} />),
    ),
  ];
  const renderFile = filtered((files) => (
    <FileFindings all={all} files={files} churnDays={snapshot.churnDays} />
  ));
  return { tabs, renderFile };
}

function changeViews(data: PageData, change: Change): Offered {
  const all = changeRows(data, change);
  const hasFiles = changedFiles(change, all, {}).length > 0;
  const filtered = (render: Parameters<typeof FilteredChanges>[0]['render']) => () => (
    <FilteredChanges change={change} rules={data.rules} all={all} render={render} />
  );
  const tabs = [
    ...offer('Overview', true, () => <ChangeOverview data={data} change={change} all={all} />),
    ...offer('Projects', hasFiles, () => unfiltered(<ChangeTotals change={change} all={all} />)),
    ...offer(
      'Files',
      hasFiles,
      filtered((_, files) => <ChangeFiles change={change} files={files} />),
    ),
  ];
  return { tabs, renderFile: filtered((rows) => <ChangeFile change={change} all={all} passing={rows} />) };
}

/** The views that the result has data for. */
export function viewsOf(data: PageData): Views {
  const { snapshot, change, skipped } = data;
  const { tabs, renderFile } = change ? changeViews(data, change) : snapshotViews(data, snapshot as Snapshot);
  const ignored = snapshot?.ignored ?? [];
  const notCounted = offer('Not counted', skipped.length + ignored.length > 0, () =>
    unfiltered(<NotCounted skipped={skipped} ignored={ignored} />),
  );
  return { tabs: [...tabs, ...notCounted] as Views['tabs'], renderFile };
}
