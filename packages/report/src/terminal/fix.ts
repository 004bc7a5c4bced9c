import { type Fix, groupBy, plural } from '@nx-debt/core';
import { oneLine } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { createScreen, cut, page, paragraph, section } from './screen';

const REASONS = 15;
const PLACES = 3;

export function renderFix({ fixed, left, files, diff }: Fix, options: RenderOptions): string {
  const screen = createScreen(options);
  const { bold, dim, yellow } = screen.colors;
  const verb = diff === undefined ? 'Fixed' : 'Would fix';
  const byRule = [...groupBy(fixed, ({ rule, code }) => (code ? `${rule} ${code}` : rule))]
    .sort((a, b) => b[1].length - a[1].length)
    .map(
      ([name, { length }]) => `  ${String(length).padStart(String(fixed.length).length)}  ${oneLine(name)}`,
    );
  const groups = [...groupBy(left, ({ rule, reason }) => `${rule}: ${reason}`)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const [shown, more] = cut(screen, groups, REASONS, 'reason');
  const reasons = shown.flatMap(([reason, findings]) => {
    const [listed, rest] = cut(screen, findings, PLACES, 'place', 4);
    const places = listed.map(({ path, line }) => `    ${oneLine(screen.place(path, line))}`);
    return [...paragraph(screen, reason, 2, yellow), ...places, ...rest];
  });
  const done = `${verb} ${plural(fixed.length, 'finding')} in ${plural(files.length, 'file')}`;
  return page([
    [bold(fixed.length + left.length === 0 ? 'Nothing to fix' : done), ...byRule],
    section(screen, `Left ${plural(left.length, 'finding')}`, [...reasons, ...more]),
    [
      ...(screen.isCut ? [dim('Lists are cut: `nx-debt fix --all` shows everything.')] : []),
      ...(left.length > 0 ? [dim('`nx-debt check -f tasks` makes tasks of what is left.')] : []),
    ],
  ]);
}
