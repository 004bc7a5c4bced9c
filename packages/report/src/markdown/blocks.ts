import { type Check, type Compare, type Result, inFolder } from '@nx-debt/core';
import { placeOf } from '../content/findings';
import { more } from '../content/numbers';
import { code, text } from './escape';

// A block is a paragraph, a list or a table. Each function takes `limit`, the most rows it may write.

/** Rows past these are folded away, so that the report is taken in at a glance. */
const OPEN_ROWS = 10;

export const place = ({ workspace }: Result, path: string, line?: number): string =>
  code(placeOf(inFolder(workspace, path), line));

export const heading = ({ name }: Result, title: string): string =>
  `## ${title}${name ? ` · ${text(name)}` : ''}`;

export const titled = (title: string, blocks: string[]): string[] =>
  blocks.length === 0 ? [] : [`### ${title}`, ...blocks];

export const folded = (summary: string, blocks: string[]): string[] =>
  blocks.length === 0 ? [] : [`<details><summary>${summary}</summary>`, ...blocks, '</details>'];

export const leftOut = (count: number, noun: string): string[] =>
  count > 0 ? [`_${more(count, noun)} left out._`] : [];

interface Rows<T> {
  items: T[];
  noun: string;
  limit: number;
  /** Counts the items that the result itself left out. */
  total?: number;
  open?: number;
}

function rows<T>(
  { items, noun, limit, total = items.length, open = OPEN_ROWS }: Rows<T>,
  write: (items: T[]) => string,
): string[] {
  const kept = items.slice(0, limit);
  const shown = kept.length <= open + 2 ? kept : kept.slice(0, open);
  const rest = kept.slice(shown.length);
  return [
    ...(shown.length > 0 ? [write(shown)] : []),
    ...(rest.length > 0 ? folded(more(rest.length, noun), [write(rest)]) : []),
    ...leftOut(total - kept.length, noun),
  ];
}

export function list<T>(options: Rows<T>, lineOf: (item: T) => string): string[] {
  return rows(options, (items) => items.map((item) => `- ${lineOf(item)}`).join('\n'));
}

/** A title that ends in a colon is that of a column of numbers. */
export function table<T>(
  options: Rows<T>,
  titles: string[],
  cellsOf: (item: T) => (string | number)[],
): string[] {
  const head = [
    titles.map((title) => title.replace(/:$/, '')),
    titles.map((title) => (title.endsWith(':') ? '--:' : '---')),
  ];
  return rows(options, (items) =>
    [...head, ...items.map(cellsOf)].map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
  );
}

export const warnings = ({ warnings: items }: Result, limit: number): string[] =>
  titled('Warnings', list({ items, noun: 'warning', limit }, text));

export function skippedFiles(result: Check | Compare, limit: number): string[] {
  const lines = list(
    { items: result.skipped, noun: 'file', limit },
    ({ path, reason }) => `${place(result, path)}: ${text(reason)}`,
  );
  return titled('Skipped files', lines);
}
