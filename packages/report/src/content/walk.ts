import { type Forecast, type Walk, type WalkRevision, plural, round, sum } from '@nx-debt/core';
import { migrationState } from './check';
import { byScore, share, shortHash, signed } from './numbers';

/** One value for each revision; undefined where nothing was tracked. */
export type Series = (number | undefined)[];

export interface Trend {
  name: string;
  series: Series;
  score: number;
  change: number;
}

/** When zero is reached at the average and at the recent pace, in words. */
type Paces = [average: string, recent: string];

export type SplitKey = keyof NonNullable<WalkRevision['started']>;

export const TOTAL = 'Total';

export const dayOf = ({ date }: WalkRevision): string => date.slice(0, 10);

/** The step of a line, or else of the total, at a revision where the tracking of a rule starts. It is no change. */
export function startedAt({ started }: WalkRevision, key: SplitKey = 'rules', line?: string): number {
  return sum(started?.[key] ?? [], ({ name, score }) => (name === (line ?? name) ? score : 0));
}

function trend(name: string, series: Series, starts: number[] = []): Trend {
  const first = series.findIndex((value) => value !== undefined);
  const score = series.at(-1) ?? 0;
  const started = sum(starts.slice(first + 1), (step) => step);
  return { name, series, score, change: round(score - (series[first] ?? score) - started) };
}

export function totalTrend({ revisions, rules }: Walk): Trend {
  const isTracked = (revision: WalkRevision): boolean => revision.rules.length > 0 || rules.length === 0;
  return trend(
    TOTAL,
    revisions.map((revision) => (isTracked(revision) ? revision.score : undefined)),
    revisions.map((revision) => startedAt(revision)),
  );
}

function paces(forecast: Pick<Forecast, 'average' | 'recent'> | undefined, isZero: boolean): Paces {
  if (isZero) return ['at zero', 'at zero'];
  return [forecast?.average ?? 'not falling', forecast?.recent ?? 'not falling'];
}

/** The total, then each rule that ever matched, worst first. */
export function forecasts(walk: Walk): (Trend & { paces: Paces })[] {
  const forecastOf = (id: string | null): Forecast | undefined =>
    walk.forecast.find(({ rule }) => rule === id);
  const byRule = walk.rules.flatMap(({ id }) => {
    const points = walk.revisions.map(({ rules }) => rules.find((rule) => rule.id === id));
    if (!points.some((point) => point?.count)) return [];
    const scores = points.map((point) => point?.score);
    return { ...trend(id, scores), paces: paces(forecastOf(id), points.at(-1)?.count === 0) };
  });
  const total = totalTrend(walk);
  return [{ ...total, paces: paces(forecastOf(null), total.score === 0) }, ...byScore(byRule)];
}

/** Those that have debt now, worst first. */
export function trendsOf({ revisions }: Walk, key: 'projects' | 'packages'): Trend[] {
  const scores = revisions.map((revision) => new Map(revision[key].map(({ name, score }) => [name, score])));
  const seriesOf = (name: string): Series => scores.map((byName) => byName.get(name));
  const startsOf = (name: string): number[] => revisions.map((revision) => startedAt(revision, key, name));
  const current = (revisions.at(-1)?.[key] ?? []).filter(({ score }) => score > 0);
  return byScore(current.map(({ name }) => trend(name, seriesOf(name), startsOf(name))));
}

export function migrations(walk: Walk): { label: string; state: string; paces: Paces }[] {
  return (walk.revisions.at(-1)?.adoption ?? []).map((metric) => {
    const forecast = walk.adoptionForecast.find(({ id }) => id === metric.id);
    return { label: metric.label, state: migrationState(metric), paces: paces(forecast, metric.debt === 0) };
  });
}

/** Oldest first, each with its change from the one before. */
export function steps(walk: Walk): { revision: WalkRevision; score?: number; change?: number }[] {
  const { series } = totalTrend(walk);
  return walk.revisions.map((revision, index) => {
    const [before, score] = [series[index - 1], series[index]];
    const change = before === undefined ? undefined : round(revision.score - before - startedAt(revision));
    return { revision, score, change };
  });
}

const NAME_TITLES = { commit: 'commit', tag: 'tag', day: 'day', week: 'week of', month: 'month' };

/** The titles over a revision's name and its date, which for a week are both days. */
export const revisionTitles = ({ by }: Walk): [name: string, date: string] => [
  by ? NAME_TITLES[by] : 'revision',
  by === 'week' || by === 'month' || by === 'day' ? 'last commit' : 'date',
];

/** The commit that did the most toward a period's change. Its last commit may have had no part in that. */
export function largestCommit({ commits = [] }: WalkRevision): string {
  const direction = sum(commits, ({ delta }) => delta) < 0 ? -1 : 1;
  const [largest] = commits.toSorted((a, b) => (b.delta - a.delta) * direction);
  return largest?.delta ? `${signed(largest.delta)} ${shortHash(largest.hash)} ${largest.subject}` : '';
}

/** "down 120 (8%) since 2026-01-31" */
export function overallChange(walk: Walk): string | undefined {
  const { series, score, change } = totalTrend(walk);
  const first = walk.revisions[series.findIndex((value) => value !== undefined)];
  if (!first || first === walk.revisions.at(-1)) return undefined;
  if (change === 0) return `the same as on ${dayOf(first)}`;
  const percent = score === change ? '' : ` (${share(Math.abs(change), score - change)})`;
  return `${change < 0 ? 'down' : 'up'} ${Math.abs(change)}${percent} since ${dayOf(first)}`;
}

export function walkBasis({ revisions }: Walk): string {
  const last = revisions.at(-1);
  if (!last) return 'No revisions';
  if (revisions.length === 1) return `1 revision, ${shortHash(last.hash)}: a trend takes two or more`;
  return `${plural(revisions.length, 'revision')}, up to ${shortHash(last.hash)} of ${dayOf(last)}`;
}

export function deadlines({ forecast }: Walk): { met: boolean; text: string }[] {
  return forecast.flatMap(({ rule, deadline }) => {
    if (!deadline) return [];
    const { date, average, recent } = deadline;
    const word = (isMet: boolean): string => (isMet ? 'met' : 'missed');
    const outlook =
      average === recent
        ? `${word(average)} at both paces`
        : `${word(average)} at the average pace, ${word(recent)} at the recent pace`;
    return { met: average && recent, text: `${rule} by ${date}: ${outlook}` };
  });
}

/** Where the history has no data, and why. */
export function gaps({ rules, revisions, historyEndsAt }: Walk): string[] {
  const late = rules.flatMap(({ id }) => {
    const first = revisions.find((revision) => revision.rules.some((rule) => rule.id === id));
    if (first === revisions[0]) return [];
    return first
      ? `${id} is tracked, and in the total, from ${dayOf(first)}. That step is no change.`
      : `${id} is not tracked yet.`;
  });
  if (historyEndsAt === null) return late;
  const end = `This clone is shallow: its history ends at ${shortHash(historyEndsAt)}.`;
  return [`${end} Run \`git fetch --unshallow\` for the rest.`, ...late];
}
