import type { History } from '../../data/page-data';
import { trackingStarts } from '../../model/series';
import type { Mark } from './plot-options';

/** Where the data starts for a reason that is not in the code. */
export function historyMarks(history: History, positions: number[], rule?: string): Mark[] {
  const starts = trackingStarts(history, rule).map(({ index, rules }) => ({
    position: positions[index] as number,
    label: `Tracking ${rules.length === 1 ? rules[0] : `${rules.length} more rules`}`,
  }));
  if (!history.historyEndsAt) return starts;
  return [{ position: positions[0] as number, label: 'Shallow clone: no older history' }, ...starts];
}
