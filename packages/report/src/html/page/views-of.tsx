import type { VNode } from 'preact';
import type { Change, PageData, Snapshot } from '../data/page-data';
import { type FileRow, unpackFiles } from '../model/files';
import { FilteredFiles } from './parts/filtered-files';
import { ChangeFiles } from './views/change-files';
import { ChangeOverview } from './views/change-overview';
import { ChangeTotals } from './views/change-totals';
import { Codes } from './views/codes';
import { DebtMap } from './views/debt-map';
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

export type Views = [overview: View, ...others: View[]];

/** A view, if there is `data` for it. */
function offer<Data>(label: string, data: Data | false | undefined, render: (data: Data) => VNode): View[] {
  return data ? [{ id: label.toLowerCase().replace(' ', '-'), label, render: () => render(data) }] : [];
}

function snapshotViews(data: PageData, snapshot: Snapshot): View[] {
  const { rules } = data;
  const all = unpackFiles(snapshot, rules);
  const history = data.history && data.history.times.length > 1 ? data.history : undefined;
  const hasDebt = all.length > 0;
  const filtered = (render: (files: FileRow[]) => VNode) => () => (
    <FilteredFiles snapshot={snapshot} rules={rules} files={all} render={render} />
  );
  return [
    ...offer('Overview', true, () => (
      <Overview data={data} snapshot={snapshot} history={history} files={all} />
    )),
    ...offer('Projects', snapshot.projectTotals.length > 1, () => (
      <Projects snapshot={snapshot} history={history} />
    )),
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
      filtered((files) => <Files snapshot={snapshot} files={files} all={all} />),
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
    ...offer('Migrations', snapshot.adoption.length > 0, () => (
      <Migrations snapshot={snapshot} history={history} />
    )),
  ];
}

function changeViews(data: PageData, change: Change): View[] {
  const hasFiles = change.files.length > 0;
  return [
    ...offer('Overview', true, () => <ChangeOverview data={data} change={change} />),
    ...offer('Projects', hasFiles, () => <ChangeTotals change={change} />),
    ...offer('Files', hasFiles, () => <ChangeFiles change={change} />),
  ];
}

/** The views that the result has data for. */
export function viewsOf(data: PageData): Views {
  const { snapshot, change, skipped } = data;
  const ignored = snapshot?.ignored ?? [];
  return [
    ...(snapshot ? snapshotViews(data, snapshot) : []),
    ...(change ? changeViews(data, change) : []),
    ...offer('Not counted', skipped.length + ignored.length > 0, () => (
      <NotCounted skipped={skipped} ignored={ignored} />
    )),
  ] as Views;
}
