import type { Change, ChangeList } from '../data/page-data';
import { type ChangeRow, type ChangedFile, fails, placeInBase, placePasses, scoreOf } from './filter-changes';
import { signed } from './format';
import { type Route } from './route';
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
  /** Old debt that came from elsewhere, less that which went there. */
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

export interface FileMovement extends ChangedFile, Movement {
  /** False where the filters choose among its findings. `before` and `after` then say nothing about its change. */
  isWhole: boolean;
  failsGate: boolean;
}

/**
 * What the change did to each file, as far as that passes the filters; `passing` are the findings that do. A file that
 * moved counts for its old project and owners with its score before, and for the new ones with its score after.
 */
export function changedFiles({ files }: Change, passing: ChangeRow[], route: Route): FileMovement[] {
  const rowsOf = new Map(files.map((file) => [file, [] as ChangeRow[]]));
  for (const row of passing) if (row.file) rowsOf.get(row.file)?.push(row);
  const matches = searchFor(route.q);
  return [...rowsOf].flatMap(([file, rows]) => {
    const isWhole = !route.rule && !route.tag && !route.reason && matches(file.path, file.previousPath);
    const base = placeInBase(file);
    const staysIn = placePasses(file, route);
    const before = placePasses(base, route) ? file.before : 0;
    const after = staysIn ? file.after : 0;
    if (rows.length === 0 && !(isWhole && (before || after))) return [];
    const movement = movementOf(rows, isWhole ? withoutDust(after - before) : undefined);
    return {
      ...file,
      ...(!staysIn && base),
      before,
      after,
      isWhole,
      failsGate: rows.some(fails),
      ...movement,
    };
  });
}

/** The sum of the files, so that a headline agrees with their list. */
export function sumOfFiles(
  files: FileMovement[],
): Pick<FileMovement, 'before' | 'after' | 'delta' | 'isWhole'> {
  const sum = (key: 'before' | 'after' | 'delta'): number =>
    withoutDust(files.reduce((total, file) => total + file[key], 0));
  const isWhole = files.every((file) => file.isWhole);
  return { before: sum('before'), after: sum('after'), delta: sum('delta'), isWhole };
}

/** The parts of a change that were neither added nor fixed: "+3 moved in from elsewhere". */
export function otherParts({ accepted, intoScope, hidden, moved }: Movement): string {
  return [
    accepted > 0 && `${signed(accepted)} accepted`,
    moved !== 0 && `${signed(moved)} moved ${moved > 0 ? 'in from ' : ''}elsewhere`,
    intoScope > 0 && `${signed(intoScope)} moved into scope`,
    hidden > 0 && `${signed(-hidden)} hidden`,
  ]
    .filter(Boolean)
    .join(', ');
}
