import type { Check } from '@nx-debt/core';
import {
  checkBasis,
  matchedRules,
  migrationState,
  notCounted,
  rankedOwners,
  rankedProjects,
} from '../content/check';
import { blockersIn } from '../content/findings';
import { fixHint } from '../content/fixable';
import { askedRules } from '../content/gate';
import { share, times } from '../content/numbers';
import { oneLine } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { fileSection } from './check-files';
import { explainedFindings } from './finding-lines';
import { failedGate } from './gate';
import { type Screen, createScreen, cut, cutHint, headline, page, paragraph, section } from './screen';
import { type Cell, table } from './table';

const PROJECTS = 8;
const RULES = 10;
const CODES = 6;
const OWNERS = 5;
const MIGRATIONS = 8;
const BAR_WIDTH = 12;

function bar(fraction: number): string {
  const halves = Math.max(1, Math.round(fraction * BAR_WIDTH * 2));
  return '━'.repeat(Math.floor(halves / 2)) + (halves % 2 ? '╸' : '');
}

function ranking(
  screen: Screen,
  total: number,
  entries: { score: number; name: string; title?: string }[],
  limit: number,
  noun: string,
): string[] {
  const { bold, dim, yellow } = screen.colors;
  const [shown, more] = cut(screen, entries, limit, noun);
  const worst = entries[0]?.score || 1;
  const rows = shown.map(({ score, name, title = '' }): Cell[] => [
    String(score).padStart(String(total).length),
    share(score, total).padStart(3),
    score > 0 && screen.columns >= 60 ? bar(score / worst) : '',
    name,
    title,
  ]);
  const columns = [
    { right: true, paint: bold },
    { right: true, paint: dim },
    { paint: yellow },
    { min: 16 },
    { paint: dim, min: 0 },
  ];
  return [...table(screen, columns, rows), ...more];
}

function migrations(screen: Screen, { adoption }: Check): string[] {
  const [shown, more] = cut(screen, adoption, MIGRATIONS, 'migration');
  const rows = shown.map((metric) => {
    const done = Math.floor((BAR_WIDTH * metric.adopted) / (metric.adopted + metric.debt || 1));
    return [metric.label, '█'.repeat(done).padEnd(BAR_WIDTH, '░'), migrationState(metric)];
  });
  return [...table(screen, [{ min: 12 }, { paint: screen.colors.green }, {}], rows), ...more];
}

export function renderCheck(result: Check, options: RenderOptions): string {
  const screen = createScreen(options);
  const { bold, dim } = screen.colors;
  const { score } = result;
  const rules = matchedRules(result).map((rule) => ({ ...rule, name: rule.id + times(rule) }));

  const summaries = [
    section(screen, 'Projects', ranking(screen, score, rankedProjects(result), PROJECTS, 'project')),
    section(screen, 'Rules', ranking(screen, score, rules, RULES, 'rule')),
    ...rules.slice(0, screen.all ? undefined : RULES).map(({ id, codes = [] }) => {
      const entries = codes.map(({ code, count, score }) => ({ score, name: code + times({ count }) }));
      return section(screen, `${oneLine(id)} by code`, ranking(screen, score, entries, CODES, 'code'));
    }),
    section(screen, 'Owners', ranking(screen, score, rankedOwners(result), OWNERS, 'owner')),
    section(screen, 'Migrations', migrations(screen, result)),
  ];
  const files = fileSection(screen, result, options.limitTop !== undefined);
  const blockers = explainedFindings(screen, blockersIn(result));
  const gate = failedGate(screen, result, blockers.shown);
  return page([
    [headline(screen, result, bold(`Debt score ${score}`)), ...paragraph(screen, checkBasis(result), 0, dim)],
    // A full list of files would push the summaries off the screen.
    ...(screen.all ? [files, ...summaries] : [...summaries, files]),
    askedRules(result, options.explains).flatMap(({ id, howTo }) =>
      paragraph(screen, `How to fix ${id}: ${howTo}`, 0, screen.colors.yellow),
    ),
    section(screen, 'Blockers', blockers.lines),
    gate,
    [
      ...fixHint(result),
      ...notCounted(result).flatMap((text) => paragraph(screen, text, 0, dim)),
      ...cutHint(screen, result),
      ...(files.length > 0 || screen.all ? [bold(`Total score: ${score}`)] : []),
    ],
  ]);
}
