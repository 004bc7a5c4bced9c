import type { Walk } from '@nx-debt/core';
import { signed } from '../content/numbers';
import { BLOCKS, rangeOf, resample, sparkline } from '../content/sparkline';
import {
  type Series,
  type Trend,
  dayOf,
  deadlines,
  forecasts,
  gaps,
  largestCommit,
  migrations,
  overallChange,
  revisionTitles,
  steps,
  totalTrend,
  trendsOf,
  walkBasis,
} from '../content/walk';
import type { RenderOptions } from '../render-options';
import {
  type Screen,
  changePaint,
  createScreen,
  cut,
  cutHint,
  headline,
  page,
  paragraph,
  section,
} from './screen';
import { type Cell, type Column, table } from './table';

const REVISIONS = 10;
const RULES = 10;
const PROJECTS = 5;
const NOTES = 8;
const PACES: Column[] = [{ title: 'average pace' }, { title: 'recent pace' }];

const changeCell = (screen: Screen, change?: number): Cell =>
  change === undefined ? '' : [signed(change), changePaint(screen, change)];

const paceCells = ({ colors }: Screen, paces: string[]): Cell[] =>
  paces.map((pace) => [pace, pace === 'not falling' ? colors.dim : colors.green]);

function revisions(screen: Screen, walk: Walk): string[] {
  const { bold, dim } = screen.colors;
  const [shown, more] = cut(screen, steps(walk).reverse(), REVISIONS, 'revision');
  const isByCommit = walk.by === 'commit';
  const rows = shown.map(({ revision, score, change }) => [
    revision.name,
    dayOf(revision),
    score ?? '·',
    changeCell(screen, change),
    isByCommit ? revision.subject : largestCommit(revision),
  ]);
  const [name, date] = revisionTitles(walk);
  const columns = [
    { title: name, min: 10 },
    { title: date, paint: dim },
    { title: 'score', right: true, paint: bold },
    { title: 'change', right: true },
    { title: !isByCommit && rows.some((row) => row[4]) ? 'moved it most' : '', paint: dim, min: 0 },
  ];
  return [...table(screen, columns, rows), ...more];
}

function trendTable(screen: Screen, trends: (Trend & { paces?: string[] })[]): string[] {
  const { bold, yellow } = screen.colors;
  const width = screen.columns >= 100 ? 24 : 12;
  const rows = trends.map(({ name, series, score, change, paces = [] }) => [
    name,
    screen.columns >= 70 ? sparkline(series, width) : '',
    score,
    changeCell(screen, change),
    ...paceCells(screen, paces),
  ]);
  const columns = [
    { min: 12 },
    { paint: yellow },
    { title: 'score', right: true, paint: bold },
    { title: 'change', right: true },
  ];
  return table(screen, trends[0]?.paces ? [...columns, ...PACES] : columns, rows);
}

function trends(screen: Screen, all: Trend[], limit: number, noun: string): string[] {
  const [shown, more] = cut(screen, all, limit, noun);
  return [...trendTable(screen, shown), ...more];
}

function migrationTable(screen: Screen, walk: Walk): string[] {
  const [shown, more] = cut(screen, migrations(walk), NOTES, 'migration');
  const rows = shown.map(({ label, state, paces }) => [label, state, ...paceCells(screen, paces)]);
  return [...table(screen, [{ min: 12 }, {}, ...PACES], rows), ...more];
}

function deadlineLines(screen: Screen, walk: Walk): string[] {
  const { green, red } = screen.colors;
  return deadlines(walk).flatMap(({ met, text }) =>
    paragraph(screen, text, 2, met ? green : red, met ? '✔ ' : '✖ '),
  );
}

function gapLines(screen: Screen, walk: Walk): string[] {
  const [shown, more] = cut(screen, gaps(walk), NOTES, 'rule');
  return [...shown.flatMap((text) => paragraph(screen, text, 2)), ...more];
}

const HEIGHT = 5;
const MAX_WIDTH = 96;
const MAX_COLUMN_WIDTH = 6;

/** Columns from the lowest value to the highest, which label the axis. Nothing for a flat series. */
function chart({ colors, columns }: Screen, series: Series, from: string, to: string): string[] {
  const { low, high } = rangeOf(series);
  if (low === high) return [];
  const margin = Math.max(String(high).length, String(low).length) + 2;
  const room = Math.min(columns - margin - 2, MAX_WIDTH);
  const width = series.length * Math.min(Math.floor(room / series.length), MAX_COLUMN_WIDTH) || room;
  const heights = resample(series, width).map((value) =>
    value === undefined ? 0 : 1 + Math.round(((value - low) / (high - low)) * (HEIGHT * BLOCKS.length - 1)),
  );

  const rows = Array.from({ length: HEIGHT }, (_, fromTop) => {
    const below = (HEIGHT - 1 - fromTop) * BLOCKS.length;
    const blocks = heights.map((height) => BLOCKS[Math.min(height - below, BLOCKS.length) - 1] ?? ' ');
    const label = fromTop === 0 ? `${high} ┤` : below === 0 ? `${low} ┤` : '│';
    return colors.dim(label.padStart(margin + 2)) + colors.yellow(blocks.join('').trimEnd());
  });
  return [...rows, ' '.repeat(margin + 2) + colors.dim(`${from}  ${to.padStart(width - from.length - 2)}`)];
}

function overTime(screen: Screen, walk: Walk): string[][] {
  const days = walk.revisions.map(dayOf);
  const projects = trendsOf(walk, 'projects');
  return [
    days.length > 2 ? chart(screen, totalTrend(walk).series, days[0] ?? '', days.at(-1) ?? '') : [],
    section(screen, 'Revisions', revisions(screen, walk), 'newest first'),
    section(screen, 'Projects', projects.length > 1 ? trends(screen, projects, PROJECTS, 'project') : []),
    section(screen, 'Packages', trends(screen, trendsOf(walk, 'packages'), PROJECTS, 'package')),
    section(
      screen,
      'Forecast',
      trends(screen, forecasts(walk), RULES + 1, 'rule'),
      'the day each score reaches zero',
    ),
    section(screen, 'Migrations', migrationTable(screen, walk)),
    section(screen, 'Deadlines', deadlineLines(screen, walk)),
  ];
}

export function renderWalk(walk: Walk, options: RenderOptions): string {
  const screen = createScreen(options);
  const { bold, dim } = screen.colors;
  const { score, change } = totalTrend(walk);
  const overall = overallChange(walk);
  const title = bold(`Debt score ${score}`) + (overall ? `, ${changePaint(screen, change)(overall)}` : '');
  return page([
    [headline(screen, walk, title), ...paragraph(screen, walkBasis(walk), 0, dim)],
    ...(walk.revisions.length > 1 ? overTime(screen, walk) : []),
    section(screen, 'Gaps', gapLines(screen, walk)),
    cutHint(screen, walk),
  ]);
}
