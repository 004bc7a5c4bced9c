import type { Change, ChangeList } from '../data/page-data';
import { type ChangeRow, type ChangedFile, filePasses, scoreOf } from './filter-changes';
import { signed } from './format';
import { type Route, filtersIn } from './route';
import { searchFor } from './search';
import { withoutDust } from './series';

/** A change of score, and the parts that add up to it. */
export interface Movement {
  delta: number;
  added: number;
  accepted: number;
  fixed: number;
  intoScope: number;
  hidden: number;
  /** Old debt that came from other files, less that which went to them. */
  moved: number;
}

/** Both sides are scored by today's config, so what an edit of it hides was never in the score. */
const leavesScore = ({ list, isNew }: ChangeRow): boolean => isNew === false && list !== 'config';

/** Without a `delta`, the change is that of the findings alone. */
export function movementOf(rows: ChangeRow[], delta?: number): Movement {
  const inList = (id: ChangeList): number => scoreOf(rows.filter(({ list }) => list === id));
  const added = inList('added');
  const accepted = inList('accepted');
  const fixed = inList('fixed');
  const intoScope = inList('movedIntoScope');
  const hidden = scoreOf(rows.filter(leavesScore));
  const listed = withoutDust(added + accepted - fixed + intoScope - hidden);
  delta ??= listed;
  return { delta, added, accepted, fixed, intoScope, hidden, moved: withoutDust(delta - listed) };
}

/** Whether the filters choose among a file's findings. A compare has no score before and after for such a part. */
export const choosesFindings = (route: Route): boolean =>
  filtersIn(route).some((name) => name === 'rule' || name === 'tag' || name === 'reason');

export type FileMovement = ChangedFile & Movement;

/** The changed files that pass the filters. `passing` are those of `all` the findings that do. */
export function changedFiles(
  change: Change,
  all: ChangeRow[],
  passing: ChangeRow[],
  route: Route,
): FileMovement[] {
  const isPart = choosesFindings(route);
  const rowsOf = new Map(change.files.map((file) => [file, [] as ChangeRow[]]));
  for (const row of isPart ? passing : all) if (row.file) rowsOf.get(row.file)?.push(row);
  const withFindings = new Set(passing.map(({ file }) => file));
  const matches = searchFor(route.q);
  const passes = (file: ChangedFile): boolean =>
    withFindings.has(file) || (!isPart && filePasses(file, route) && matches(file.path, file.previousPath));
  return change.files.filter(passes).map((file) => ({
    ...file,
    ...movementOf(rowsOf.get(file) ?? [], isPart ? undefined : file.after - file.before),
  }));
}

/** The scores before and after for all that passes the filters, where the compare has them. */
export function sidesOf(
  change: Change,
  route: Route,
): Pick<Change, 'before' | 'after' | 'delta'> | undefined {
  const [only, ...others] = filtersIn(route);
  if (!only) return change;
  if (others.length > 0 || (only !== 'project' && only !== 'owner')) return undefined;
  return change[`${only}s`].find(({ name }) => name === route[only]);
}

/** The parts of a change that were neither added nor fixed: "+3 moved in from other files". */
export function otherParts({ accepted, intoScope, hidden, moved }: Movement, others: string): string {
  return [
    accepted > 0 && `${signed(accepted)} accepted`,
    moved !== 0 && `${signed(moved)} moved ${moved > 0 ? 'in from' : 'out to'} other ${others}`,
    intoScope > 0 && `${signed(intoScope)} moved into scope`,
    hidden > 0 && `${signed(-hidden)} hidden`,
  ]
    .filter(Boolean)
    .join(', ');
}
