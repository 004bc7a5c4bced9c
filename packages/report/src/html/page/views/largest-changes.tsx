import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { day } from '../../model/format';
import { largestChanges, revisionName } from '../../model/series';
import { type Range, routeOf } from '../../model/timeline';
import { Card } from '../parts/card';
import { Delta } from '../parts/cells';
import { Link } from '../parts/link';

interface Props {
  history: History;
  changes: number[];
  range: Range;
  direction: 1 | -1;
  /** The line that changed, unless it is the total. */
  of?: string;
}

const SHOWN = 5;

export function LargestChanges({ history, changes, range, direction, of }: Props): VNode {
  const rows = largestChanges(changes, range, direction, SHOWN);
  const verb = direction === 1 ? 'Added' : 'Paid off';
  return (
    <Card title={`${verb} the most`} hint={of}>
      {rows.length === 0 && <p class="empty">No revision in this range {verb.toLowerCase()} debt.</p>}
      <ol class="revisions">
        {rows.map(({ index, change }) => (
          <li>
            <div>
              <Link to={routeOf([index - 1, index], history.times.length)} title={history.subjects[index]}>
                {history.subjects[index] || revisionName(history, index)}
              </Link>
              <p class="hint">
                <code>{revisionName(history, index)}</code> · {day(history.times[index] ?? 0)}
              </p>
            </div>
            <Delta value={change} />
          </li>
        ))}
      </ol>
    </Card>
  );
}
