import type { VNode } from 'preact';
import type { History } from '../../data/page-data';
import { day } from '../../model/format';
import { type CommitChange, periodExtent, periodName } from '../../model/periods';
import { largestChanges, withoutDust } from '../../model/series';
import { type Range, routeOf } from '../../model/timeline';
import { Card } from '../parts/card';
import { Delta } from '../parts/cells';
import { CommitLink } from '../parts/host-links';
import { Link } from '../parts/link';

interface Props {
  history: History;
  changes: number[];
  commits: CommitChange[];
  range: Range;
  direction: 1 | -1;
  /** The line that changed, unless it is the total. */
  of?: string;
}

const SHOWN = 5;
const COMMITS_SHOWN = 2;

/** The commits that did the most toward a period's change. */
function MainCommits({ commits, change }: { commits: CommitChange[]; change: number }): VNode {
  const main = commits.filter((it) => it.change * change > 0).sort((a, b) => (b.change - a.change) * change);
  const untraced = withoutDust(commits.reduce((rest, it) => rest - it.change, change));
  return (
    <>
      {main.slice(0, COMMITS_SHOWN).map(({ hash, subject, change }) => (
        <p class="hint commit" title={subject}>
          <Delta value={change} /> <CommitLink hash={hash} /> {subject}
        </p>
      ))}
      {untraced !== 0 && commits.length > 0 && (
        <p class="hint commit">
          <Delta value={untraced} /> not traced to a commit
        </p>
      )}
    </>
  );
}

export function LargestChanges({ history, changes, commits, range, direction, of }: Props): VNode {
  const rows = largestChanges(changes, range, direction, SHOWN);
  const verb = direction === 1 ? 'Added' : 'Paid off';
  const extent = (index: number): VNode | string => {
    const note = history.unexamined.includes(index) ? ', not examined one by one' : '';
    if (history.by !== 'commit') return periodExtent(history, index) + note;
    return (
      <>
        <CommitLink hash={history.hashes[index] ?? ''} /> · {day(history.times[index] ?? 0)}
      </>
    );
  };
  return (
    <Card title={`${verb} the most`} hint={of}>
      {rows.length === 0 && <p class="empty">No revision in this range {verb.toLowerCase()} debt.</p>}
      <ol class="revisions">
        {rows.map(({ index, change }) => (
          <li>
            <div>
              <Link to={routeOf([index - 1, index], history.times.length)} title={periodName(history, index)}>
                {periodName(history, index)}
              </Link>
              <p class="hint">{extent(index)}</p>
              <MainCommits commits={commits.filter((it) => it.index === index)} change={change} />
            </div>
            <Delta value={change} />
          </li>
        ))}
      </ol>
    </Card>
  );
}
