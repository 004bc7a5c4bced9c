import { oneLine } from '../plain-text';
import type { Paint, Screen } from './screen';
import { clip, widthOf } from './width';

export interface Column {
  title?: string;
  right?: boolean;
  paint?: Paint;
  /** May be clipped to this width to fit the screen; 0 drops it. Without it the text stays whole. */
  min?: number;
}

export type Cell = string | number | [text: string, paint: Paint];

const GAP = 2;
/** A column that would be narrower says nothing. */
const LEGIBLE = 8;

/** Columns give way from the right. */
function fit(natural: number[], columns: Column[], room: number): number[] {
  const widths = [...natural];
  for (let at = columns.length - 1; at >= 0; at--) {
    const excess = widths.reduce((total, width) => total + (width && width + GAP), -GAP) - room;
    const [width = 0, min] = [widths[at], columns[at]?.min];
    if (excess <= 0 || min === undefined || width <= min) continue;
    widths[at] = width - excess < Math.max(min, LEGIBLE) ? min : width - excess;
  }
  return widths;
}

/** Aligned lines. Cells may hold any user text; columns with no text take no room. */
export function table(screen: Screen, columns: Column[], rows: Cell[][], indent = 2): string[] {
  if (rows.length === 0) return [];
  const hasTitles = columns.some(({ title }) => title);
  const titles = columns.map(({ title = '' }): Cell => [title, screen.colors.dim]);
  const cells = (hasTitles ? [titles, ...rows] : rows).map((row) =>
    columns.map(({ paint = String }, at) => {
      const cell = row[at] ?? '';
      return Array.isArray(cell)
        ? { text: oneLine(cell[0]), paint: cell[1] }
        : { text: oneLine(`${cell}`), paint };
    }),
  );
  const natural = columns.map((_, at) =>
    cells.reduce((most, row) => Math.max(most, widthOf(row[at]?.text ?? '')), 0),
  );
  const widths = fit(natural, columns, screen.columns - indent);

  return cells.map((row) => {
    const padded = row.flatMap(({ text, paint }, at) => {
      const width = widths[at];
      if (!width) return [];
      const shown = clip(text, width);
      const [painted, padding] = [shown && paint(shown), ' '.repeat(Math.max(0, width - widthOf(shown)))];
      return columns[at]?.right ? padding + painted : painted + padding;
    });
    return (' '.repeat(indent) + padded.join(' '.repeat(GAP))).trimEnd();
  });
}
