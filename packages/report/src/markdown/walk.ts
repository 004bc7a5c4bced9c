import type { Walk } from '@nx-debt/core';
import { signed } from '../content/numbers';
import { sparkline } from '../content/sparkline';
import {
  TOTAL,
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
import { heading, list, table, titled, warnings } from './blocks';
import { code, text } from './escape';

const SPARKLINE_WIDTH = 20;
const TREND = ['Trend', 'Score:', 'Change:'];
const PACES = ['Zero at the average pace', 'Zero at the recent pace'];

const trendCells = ({ name, series, score, change }: Trend): (string | number)[] => [
  name === TOTAL ? `**${TOTAL}**` : code(name),
  code(sparkline(series, SPARKLINE_WIDTH)),
  score,
  signed(change),
];

function revisionTable(walk: Walk, limit: number): string[] {
  const titles = revisionTitles(walk).map((title) => title.charAt(0).toUpperCase() + title.slice(1));
  const hasCommits = walk.revisions.some(largestCommit);
  return table(
    { items: steps(walk).reverse(), noun: 'revision', limit },
    [...titles, 'Score:', 'Change:', ...(hasCommits ? ['Moved it most'] : [])],
    ({ revision, score, change }) => [
      code(revision.name),
      dayOf(revision),
      score ?? '',
      change === undefined ? '' : signed(change),
      ...(hasCommits ? [text(largestCommit(revision))] : []),
    ],
  );
}

function overTime(walk: Walk, limit: number): string[] {
  const projects = trendsOf(walk, 'projects');
  return [
    ...table({ items: forecasts(walk), noun: 'rule', limit }, ['Rule', ...TREND, ...PACES], (it) => [
      ...trendCells(it),
      ...it.paces,
    ]),
    ...titled(
      'Deadlines',
      list(
        { items: deadlines(walk), noun: 'deadline', limit },
        (it) => `${it.met ? '✅' : '❌'} ${text(it.text)}`,
      ),
    ),
    ...titled(
      'Migrations',
      table(
        { items: migrations(walk), noun: 'migration', limit },
        ['Migration', 'Progress', ...PACES],
        (it) => [text(it.label), it.state, ...it.paces],
      ),
    ),
    ...titled(
      'Projects',
      table(
        { items: projects.length > 1 ? projects : [], noun: 'project', limit },
        ['Project', ...TREND],
        trendCells,
      ),
    ),
    ...titled(
      'Packages',
      table({ items: trendsOf(walk, 'packages'), noun: 'package', limit }, ['Package', ...TREND], trendCells),
    ),
    ...titled('Revisions', revisionTable(walk, limit)),
  ];
}

export function walkBlocks(walk: Walk, limit: number): string[] {
  const overall = overallChange(walk);
  return [
    heading(walk, `Debt score ${totalTrend(walk).score}${overall ? `, ${text(overall)}` : ''}`),
    `${walkBasis(walk)}.`,
    ...(walk.revisions.length > 1 ? overTime(walk, limit) : []),
    ...titled('Gaps', list({ items: gaps(walk), noun: 'rule', limit }, text)),
    ...warnings(walk, limit),
  ];
}
