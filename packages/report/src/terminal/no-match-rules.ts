import { type Check, plural } from '@nx-debt/core';
import type { RenderOptions } from '../render-options';
import { failedGate } from './gate';
import { createScreen, page } from './screen';
import { table } from './table';

export function renderNoMatchRules(result: Check, options: RenderOptions): string {
  const screen = createScreen({ ...options, all: true });
  const { bold, dim } = screen.colors;
  const rows = result.rules.filter(({ count }) => count === 0).map(({ id, title }) => [id, title]);
  const title =
    rows.length === 0
      ? 'Every rule has findings.'
      : `${rows.length} of ${plural(result.rules.length, 'rule')} matched nothing in ${plural(result.stats.files, 'file')}`;
  return page([[bold(title), ...table(screen, [{}, { paint: dim }], rows)], failedGate(screen, result)]);
}
