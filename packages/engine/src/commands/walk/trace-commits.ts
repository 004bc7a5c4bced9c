import { DebtError, type WalkCommit, type WalkRevision, addTo, round, sum, worstFirst } from '@nx-debt/core';
import type { Commit } from '../../git/log';

/** Past this many commits, the periods whose scores changed the least are not looked into. */
const MOST_COMMITS = 2000;

type Scores = WalkCommit['rules'];

interface Period {
  before: WalkRevision;
  after: WalkRevision;
  /** Oldest first, from the commit of `before` to that of `after`. */
  commits: Commit[];
  size: number;
}

function changes(before: Scores, after: Scores): Scores {
  const sums = new Map<string, number>();
  for (const { name, score } of after) addTo(sums, name, score);
  for (const { name, score } of before) addTo(sums, name, -score);
  return worstFirst(sums).filter(({ score }) => score !== 0);
}

/** The commit of `after`, if it moved any score. */
function toCommit(before: WalkRevision, after: WalkRevision, date = after.date): WalkCommit[] {
  const byRule = ({ rules }: WalkRevision): Scores => rules.map(({ id, score }) => ({ name: id, score }));
  const lists = {
    rules: changes(byRule(before), byRule(after)),
    projects: changes(before.projects, after.projects),
    owners: changes(before.owners, after.owners),
    packages: changes(before.packages, after.packages),
  };
  if (Object.values(lists).every((list) => list.length === 0)) return [];
  return [
    { hash: after.hash, subject: after.subject, date, delta: round(after.score - before.score), ...lists },
  ];
}

/** How far a period moved the lines of a trend. The total may stand still while one project rises and another falls. */
function sizeOf(before: WalkRevision, after: WalkRevision): number {
  const splits = toCommit(before, after).flatMap((it) => [it.rules, it.projects, it.owners, it.packages]);
  return Math.max(0, ...splits.map((split) => sum(split, ({ score }) => Math.abs(score))));
}

function periodsOf(revisions: WalkRevision[], line: Commit[]): Period[] {
  const places = new Map(line.map(({ hash }, index) => [hash, index]));
  return revisions.slice(1).flatMap((after, index) => {
    const before = revisions[index] as WalkRevision;
    const [newest, oldest] = [places.get(after.hash), places.get(before.hash)];
    if (newest === undefined || oldest === undefined) return [];
    return { before, after, commits: line.slice(newest, oldest + 1).reverse(), size: sizeOf(before, after) };
  });
}

/**
 * Gives each revision the commits since the one before that moved its score. `line` holds first parents, newest
 * first, and `score` scores commits. The revisions' own scores stand without this, so a failure is only a warning.
 */
export async function traceCommits(
  revisions: WalkRevision[],
  line: Commit[],
  score: (commits: Commit[]) => Promise<WalkRevision[]>,
  warn: (text: string) => void,
): Promise<void> {
  const periods = periodsOf(revisions, line);
  const chosen = new Set<Period>();
  let room = MOST_COMMITS;
  for (const period of periods.toSorted((a, b) => b.size - a.size)) {
    const { before, after, commits } = period;
    after.commitCount = commits.length - 1;
    if (after.commitCount === 1 && before.rules.length === after.rules.length)
      after.commits = toCommit(before, after);
    else if (after.commitCount <= room) {
      chosen.add(period);
      room -= after.commitCount;
    }
  }
  const traced = periods.filter((period) => chosen.has(period));
  if (traced.length === 0) return;
  try {
    // All get the period's first day, so that no commit is blamed for a rule whose tracking starts with it.
    const scored = await score(
      traced.flatMap(({ before, commits }) => commits.map((it) => ({ ...it, date: before.date }))),
    );
    for (const { after, commits } of traced) {
      const own = scored.splice(0, commits.length);
      after.commits = own
        .slice(1)
        .flatMap((it, index) => toCommit(own[index] as WalkRevision, it, commits[index + 1]?.date));
    }
  } catch (error) {
    if (!(error instanceof DebtError)) throw error;
    warn(`The commits between the revisions could not be scored, so none is named. ${error.message}`);
  }
}
