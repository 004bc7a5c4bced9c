import type { History, PackedCommit, Split } from '../data/page-data';
import { counted, day, month } from './format';
import { revisionName } from './series';

export type CommitChange = Pick<PackedCommit, 'index' | 'hash' | 'subject'> & { change: number };

/** What the change at a revision belongs to. Only when it is one commit is that the commit's subject. */
export function periodName(history: History, index: number): string {
  const name = revisionName(history, index);
  if (history.by === 'commit') return history.subjects[index] || name;
  if (history.by === 'week') return `Week of ${day(name)}`;
  if (history.by === 'month') return month(name);
  if (history.by === 'day') return day(name);
  return index === 0 ? name : `${revisionName(history, index - 1)} to ${name}`;
}

/** What a period holds: "62 commits up to Aug 14, 2026". */
export function periodExtent({ commitCounts, times }: History, index: number): string {
  const count = commitCounts[index];
  return `${count ? counted(count, 'commit') : 'Commits'} up to ${day(times[index] ?? 0)}`;
}

/** When a series reached zero. The day of a period's last commit may only stand for the period, so that is named. */
export function whenReached(history: History, date: string): string {
  const { by, times, commitCounts } = history;
  const index = times.findIndex((time) => day(time) === day(date));
  if (index === -1 || by === 'commit' || by === 'day' || commitCounts[index] === 1) return `on ${day(date)}`;
  if (by === 'week') return `in the week of ${day(revisionName(history, index))}`;
  return by === 'month' ? `in ${periodName(history, index)}` : `by ${day(date)}`;
}

/** The commits inside the periods that moved one line, or else the total; oldest first. */
export function commitChanges({ commits }: History, split: Split = 'rule', line?: string): CommitChange[] {
  return commits.flatMap(({ index, hash, subject, total, splits }) => {
    const change = line === undefined ? total : splits[split]?.find(([name]) => name === line)?.[1];
    return change ? { index, hash, subject, change } : [];
  });
}
