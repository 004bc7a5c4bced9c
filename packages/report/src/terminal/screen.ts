import type { Result } from '@nx-debt/core';
import picocolors from 'picocolors';
import { placeOf } from '../content/findings';
import { more } from '../content/numbers';
import { fromFolder } from '../from-folder';
import { oneLine, withoutCommands, withoutControls } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { widthOf, wrap } from './width';

export type Paint = (text: string) => string;

/** What one terminal report is drawn with. */
export interface Screen {
  colors: ReturnType<typeof picocolors.createColors>;
  columns: number;
  all: boolean;
  /** A `path:line` that opens from the user's folder. */
  place(path: string, line?: number): string;
  /** Set once anything has been left out. */
  isCut: boolean;
}

const MIN_COLUMNS = 40;
/** Longer lines of prose are hard to read, however wide the terminal. */
const PROSE_COLUMNS = 100;

export function createScreen(options: RenderOptions): Screen {
  const { color = false, columns, all = false } = options;
  return {
    colors: picocolors.createColors(color),
    columns: Math.max(MIN_COLUMNS, columns || 80),
    all,
    place: (path, line) => placeOf(fromFolder(path, options), line),
    isCut: false,
  };
}

/** The first items, and the line that counts the rest. That line never stands for a single item. */
export function cut<T>(screen: Screen, items: T[], limit: number, noun: string, indent = 2): [T[], string[]] {
  if (screen.all || items.length <= limit + 1) return [items, []];
  screen.isCut = true;
  return [items.slice(0, limit), [leftOut(screen, items.length - limit, noun, indent)]];
}

export const leftOut = ({ colors }: Screen, count: number, noun: string, indent = 2): string =>
  ' '.repeat(indent) + colors.dim(`… and ${more(count, noun)}`);

/** Wrapped text. Its later lines hang under the first, after the marker. */
export function paragraph(
  screen: Screen,
  text: string,
  indent = 0,
  paint: Paint = String,
  marker = '',
): string[] {
  const hang = indent + widthOf(marker);
  return withoutControls(text.trim())
    .replaceAll('\t', '  ')
    .split('\n')
    .flatMap((line) => wrap(line, Math.min(screen.columns, PROSE_COLUMNS) - hang))
    .map((line, index) =>
      index === 0 ? ' '.repeat(indent) + paint(marker + line) : line && ' '.repeat(hang) + paint(line),
    );
}

/** Nothing, when there are no lines. */
export function section({ colors }: Screen, title: string, lines: string[], note?: string): string[] {
  return lines.length === 0 ? [] : [colors.bold(title) + (note ? `  ${colors.dim(note)}` : ''), ...lines];
}

export function headline({ colors }: Screen, { name }: Result, text: string): string {
  return name ? `${text} ${colors.dim(`· ${oneLine(name)}`)}` : text;
}

export function changePaint({ colors }: Screen, change: number): Paint {
  return change > 0 ? colors.red : change < 0 ? colors.green : colors.dim;
}

/** Call it after everything that may cut. */
export function cutHint(screen: Screen, { kind }: Result): string[] {
  const hint = `Lists are cut: \`nx-debt ${kind} --all\` shows everything.`;
  return screen.isCut ? paragraph(screen, hint, 0, screen.colors.dim) : [];
}

/** Joins blocks of lines, with an empty line between them. */
export function page(blocks: string[][]): string {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => `${lines.join('\n')}\n`);
  return withoutCommands(texts.join('\n'));
}
