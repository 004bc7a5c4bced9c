import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { day, shortHash } from '../../model/format';
import { trackingStarts } from '../../model/series';

/** Says in words what the marks on a chart stand for. */
export function HistoryNotes({ history, rule }: { history: History; rule?: string }): VNode {
  return (
    <>
      {history.historyEndsAt && (
        <p class="note">
          This clone is shallow: its history ends at <code>{shortHash(history.historyEndsAt)}</code>. Run{' '}
          <code>git fetch --unshallow</code> to see further back.
        </p>
      )}
      {trackingStarts(history, rule).map(({ index, rules }) => (
        <p class="note">
          Tracking of {rules.join(', ')} starts on {day(history.times[index] ?? 0)}. A step there is not new
          debt.
        </p>
      ))}
    </>
  );
}
