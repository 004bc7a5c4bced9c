import type { Figure } from './measure';

/** `a` over `b` in time, and the bound that it should keep. */
const RATIOS: [a: string, b: string, bound: `${'≥' | '≤'} ${number}` | ''][] = [
  ['Betterer', 'cold check', '≥ 5'],
  ['Betterer', 'plain loop', ''],
  ['Betterer --cache', 'warm check', '≥ 7'],
  ['Betterer --cache', 'check after one edit', '≥ 7'],
  ['cold check with three syntax rules', 'cold check', '≤ 2'],
  ['cold compare, ten commits', 'cold check', '≤ 0.75'],
  ['cold walk, 2,000 commits', 'cold check', '≤ 12'],
  ['cold check, on one core', 'cold check', ''],
  ['cold check with three syntax rules, on one core', 'cold check with three syntax rules', ''],
  ['cold check, 45,000 files, on one core', 'cold check, 45,000 files', ''],
  ['cold check, 45,000 files', 'cold check', '≤ 10'],
  ['warm check, 45,000 files', 'warm check', '≤ 10'],
  ['the same with --batch=false', 'cold nx run-many, 100 projects', '≥ 5'],
  ['nx show projects with the plugin', 'nx show projects', '≤ 1.1'],
  ['nx show projects with the plugin, no daemon', 'nx show projects, no daemon', '≤ 1.1'],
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
    `${megabytes.toFixed(0)} MB`,
  ]);
  const ratios = RATIOS.flatMap(([a, b, bound]) => {
    const ratio = (figures.get(a)?.seconds ?? NaN) / (figures.get(b)?.seconds ?? NaN);
    const isMet = bound.startsWith('≥') ? ratio >= Number(bound.slice(2)) : ratio <= Number(bound.slice(2));
    return Number.isNaN(ratio)
      ? []
      : [[`${a} / ${b}`, ratio.toFixed(2), bound, bound && (isMet ? 'met' : 'MISSED')]];
  });
  console.log(
    `\n${table([['run', 'median', 'peak'], ...times])}\n\n${table([['ratio', 'value', 'target', ''], ...ratios])}`,
  );
}
