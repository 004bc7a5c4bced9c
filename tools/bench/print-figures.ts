import type { Figure } from './measure';

const [PARSING, FILTERED] = ['rules that parse every file', 'rules that text rules files out for'];

/** `a` over the sum of the others in time, and the bound that it should keep. */
const RATIOS: [bound: `${'≥' | '≤'} ${number}` | '', a: string, ...b: string[]][] = [
  ['≥ 4', 'Betterer', 'cold check'],
  ['≥ 5', 'Betterer --cache', 'warm check'],
  ['', 'Betterer --cache', 'warm check, settled checkout'],
  ['', 'Betterer --cache', 'check after one edit'],
  ['≤ 0.75', 'cold compare, ten commits', 'cold check'],
  ['≤ 12', 'cold walk, 2,000 commits', 'cold check'],
  ['', 'cold check, on one core', 'cold check'],
  ['≤ 2.5', `cold check, ${PARSING}`, `ast-grep, ${PARSING}`],
  ['', `cold check, ${PARSING}`, 'oxlint, near equivalents'],
  ['≤ 0.8', `cold check, ${FILTERED}`, `ast-grep, ${FILTERED}`],
  ['≤ 1.8', 'cold check, presets', 'cold check'],
  ['≤ 3', 'cold compare, presets, 2,000 files reformatted', 'cold check, presets'],
  ['≤ 3', 'cold compare, presets, 2,000 files moved with edits', 'cold check, presets'],
  ['≤ 3', 'fix, 1,000 files', 'cold check of a rule with a fix, 1,000 files'],
  ['≤ 4', 'fix, 4,000 files', 'fix, 1,000 files'],
  ['≤ 1', 'cold compare with oxlint', 'oxlint', 'oxlint', 'cold check', 'cold check'],
  ['≤ 2', 'the same again with oxlint', 'warm check'],
  ['≤ 2.3', 'cold compare with tsc', 'tsc'],
  ['≤ 2', 'the same again with tsc', 'warm check'],
  ['≤ 2', 'compare --staged, ESLint without types', 'eslint FILE'],
  ['≤ 0.25', 'compare of a README, typed ESLint', 'eslint, smallest project'],
  ['≤ 1.4', 'compare of the leaf, typed ESLint', 'eslint, leaf project'],
  ['≤ 2.5', 'the same with no cache', 'eslint, leaf project'],
  ['≤ 1.5', 'compare, TypeScript with one tsconfig', 'tsc --incremental'],
  ['≤ 0.6', 'compare, typed ESLint, 12 commits', 'eslint on the affected packages, 12 commits'],
  [
    '≤ 2.5',
    'compare, a command of reach file, 50,000 files',
    'compare, a command of reach file, 5,000 files',
  ],
  ['≤ 3', 'compare with no cache, 31 projects', 'eslint ., 31 projects'],
  ['≤ 1', 'nx affected -t debt', 'nx affected -t lint,typecheck'],
  ['≤ 10', 'cold check, 45,000 files', 'cold check'],
  ['≤ 10', 'warm check, 45,000 files', 'warm check'],
  ['≥ 5', 'the same with --batch=false', 'cold nx run-many, 100 projects'],
  ['≤ 1.1', 'nx show projects with the plugin', 'nx show projects'],
  ['', 'nx show projects with the plugin, no daemon', 'nx show projects, no daemon'],
];

function table(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function printFigures(figures: Map<string, Figure>): void {
  const times = [...figures].map(([name, { seconds, megabytes }]) => [
    name,
    `${seconds.toFixed(3)} s`,
    megabytes === undefined ? '' : `${megabytes.toFixed(0)} MB`,
  ]);
  const secondsOf = (name: string): number => figures.get(name)?.seconds ?? NaN;
  const ratios = RATIOS.flatMap(([bound, a, ...b]) => {
    const ratio = secondsOf(a) / b.reduce((total, name) => total + secondsOf(name), 0);
    const isMet = bound.startsWith('≥') ? ratio >= Number(bound.slice(2)) : ratio <= Number(bound.slice(2));
    return Number.isNaN(ratio)
      ? []
      : [[`${a} / ${b.join(' + ')}`, ratio.toFixed(2), bound, bound && (isMet ? 'met' : 'MISSED')]];
  });
  console.log(
    `\n${table([['run', 'median', 'peak'], ...times])}\n\n${table([['ratio', 'value', 'target', ''], ...ratios])}`,
  );
}
