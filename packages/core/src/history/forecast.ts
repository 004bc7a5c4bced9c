import { round, sum } from '../collections';
import type { Forecast, RuleInfo, Walk, WalkCommit, WalkRevision } from '../results';

interface Point {
  time: number;
  value: number;
  revision: WalkRevision;
}

/** The share of the walked time, at its end, that gives the recent pace. */
const RECENT_SHARE = 0.25;
const LAST_DAY = Date.parse('9999-12-31');

const dayOf = (time: number): string => new Date(Math.min(time, LAST_DAY)).toISOString().slice(0, 10);

function dayOfZero(from: Point, to: Point): string | null {
  if (to.value >= from.value || to.time <= from.time) return null;
  return dayOf(to.time + (to.value * (to.time - from.time)) / (from.value - to.value));
}

/** The date of the last commit of a period that moved a rule's score, or the total, if its commits explain the whole change. */
function lastMove(before: WalkRevision, after: WalkRevision, rule: string | null): string | undefined {
  const scoreAt = ({ score, rules }: WalkRevision): number =>
    rule === null ? score : (rules.find(({ id }) => id === rule)?.score ?? 0);
  const changeBy = ({ delta, rules }: WalkCommit): number =>
    rule === null ? delta : (rules.find(({ name }) => name === rule)?.score ?? 0);
  const moves = (after.commits ?? []).filter((commit) => changeBy(commit) !== 0);
  const untraced = round(scoreAt(after) - scoreAt(before) - sum(moves, changeBy));
  return untraced === 0 ? moves.at(-1)?.date : undefined;
}

/** `rule` is null for the total, and absent for a migration, whose commits are not known. */
function paces(points: Point[], rule?: string | null): Pick<Forecast, 'average' | 'recent'> {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return { average: null, recent: null };
  if (last.value === 0) {
    const lastAbove = points.findLastIndex(({ value }) => value > 0);
    const before = points[lastAbove]?.revision;
    // A series that was always zero never fell.
    if (!before) return { average: null, recent: null };
    const after = (points[lastAbove + 1] as Point).revision;
    const moved = rule === undefined ? undefined : lastMove(before, after, rule);
    const reached = dayOf(Date.parse(moved ?? after.date));
    return { average: reached, recent: reached };
  }
  const recentStart = last.time - (last.time - first.time) * RECENT_SHARE;
  const recentFirst = points.findLast(({ time }) => time <= recentStart) ?? first;
  return { average: dayOfZero(first, last), recent: dayOfZero(recentFirst, last) };
}

const series = (
  revisions: WalkRevision[],
  valueOf: (revision: WalkRevision) => number | undefined,
): Point[] =>
  revisions.flatMap((revision) => {
    const value = valueOf(revision);
    return value === undefined ? [] : [{ time: Date.parse(revision.date), value, revision }];
  });

/** The total jumps when a rule starts being tracked. That is no change in the code, so it must not set the pace. */
function totalSeries(revisions: WalkRevision[]): Point[] {
  const firstScores = new Map<string, number>();
  for (const { rules } of revisions)
    for (const { id, score } of rules) if (!firstScores.has(id)) firstScores.set(id, score);
  return series(revisions, ({ rules, score }) => {
    if (rules.length === firstScores.size) return score;
    const untracked = [...firstScores].filter(([id]) => !rules.some((rule) => rule.id === id));
    return untracked.reduce((total, [, first]) => total + first, score);
  });
}

export function forecast(revisions: WalkRevision[], rules: RuleInfo[]): Walk['forecast'] {
  const total = {
    rule: null,
    remaining: revisions.at(-1)?.score ?? 0,
    ...paces(totalSeries(revisions), null),
  };
  const byRule = rules.map(({ id, deadline }): Forecast => {
    const entry = (revision: WalkRevision | undefined): WalkRevision['rules'][number] | undefined =>
      revision?.rules.find((rule) => rule.id === id);
    const counts = series(revisions, (revision) => entry(revision)?.count);
    const days = paces(counts, id);
    const now = entry(revisions.at(-1));
    const result = { rule: id, remaining: now?.score ?? 0, ...days };
    if (deadline === undefined || !now) return result;
    const meets = (day: string | null): boolean => (day === null ? now.count === 0 : day <= deadline);
    return {
      ...result,
      deadline: { date: deadline, average: meets(days.average), recent: meets(days.recent) },
    };
  });
  return [total, ...byRule];
}

export function adoptionForecast(revisions: WalkRevision[]): Walk['adoptionForecast'] {
  return (revisions.at(-1)?.adoption ?? []).map(({ id }) => ({
    id,
    ...paces(series(revisions, ({ adoption }) => adoption.find((metric) => metric.id === id)?.debt)),
  }));
}
