import type { VNode } from 'preact';
import type { History, PageData, Snapshot } from '../../data/page-data';
import { countsOf, describeCounts } from '../../model/counts';
import { counted, day, dayOfZero, number, share } from '../../model/format';
import { changeOver, changesByRevision, trackingStarts } from '../../model/series';
import { Delta } from '../parts/cells';
import { Stat } from '../parts/stat';

function TrendStats({ history, score }: { history: History; score: number }): VNode {
  const { times, forecast } = history;
  const { average = null, recent = null } = forecast.find(({ rule }) => rule === null) ?? {};
  const now = times.at(-1) ?? 0;
  return (
    <>
      <Stat
        label={`Since ${day(times[0] ?? 0)}`}
        value={<Delta value={changeOver(changesByRevision(history), [0, times.length - 1])} />}
      >
        {trackingStarts(history).length > 0
          ? 'not counting rules that start later'
          : `from a score of ${number(history.total[0] ?? 0)}`}
      </Stat>
      {score === 0 ? (
        <Stat label="At zero since" value={day(average ?? times[0] ?? 0)} />
      ) : (
        <Stat label="Zero at average pace" value={dayOfZero(average, now)}>
          Recent pace: {dayOfZero(recent, now)}
        </Stat>
      )}
    </>
  );
}

export function Headlines({
  data,
  snapshot,
  history,
}: {
  data: PageData;
  snapshot: Snapshot;
  history?: History;
}): VNode {
  const { score, ruleTotals, filesWithFindings, ignored } = snapshot;
  const counts = countsOf(ruleTotals.map(({ count }, index) => ({ rule: data.rules[index], count })));
  return (
    <div class="stats">
      <Stat label="Debt score" value={number(score)}>
        from {describeCounts(counts)}
        {ignored.length > 0 && `; ${number(ignored.length)} more ignored`}
      </Stat>
      {history && <TrendStats history={history} score={score} />}
      <Stat label="Files with debt" value={number(filesWithFindings)}>
        {share(filesWithFindings, data.scannedFiles)} of {counted(data.scannedFiles, 'file')}
      </Stat>
      {!history && (
        <Stat label="Rules with findings" value={number(ruleTotals.filter(({ count }) => count > 0).length)}>
          of {counted(ruleTotals.length, 'rule')}
        </Stat>
      )}
    </div>
  );
}
