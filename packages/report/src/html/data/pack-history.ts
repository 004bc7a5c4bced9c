import type { Walk, WalkCommit, WalkRevision } from '@nx-debt/core';
import { type SplitKey, startedAt } from '../../content/walk';
import type { History, PackedCommit, PackedSeries } from './page-data';
import { percentDone } from './percent-done';
import { type Values, fromSteps, toSteps } from './steps';

const HASH_LENGTH = 8;
const SUBJECT_LENGTH = 160;

type Point = { name: string; score: number | null };

function packSeries(
  revisions: WalkRevision[],
  pointsOf: (revision: WalkRevision) => Point[],
  key?: SplitKey,
): PackedSeries[] {
  const series = new Map<string, Values>();
  revisions.forEach((revision, index) => {
    for (const { name, score } of pointsOf(revision)) {
      const values = series.get(name) ?? new Array<number | null>(revisions.length).fill(null);
      values[index] = score;
      series.set(name, values);
    }
  });
  const starting = [...revisions.entries()].filter(([, { started }]) => started);
  return [...series].map(([name, values]) => ({
    name,
    steps: toSteps(values),
    starts: key && starting.map(([index, revision]) => [index, startedAt(revision, key, name)]),
  }));
}

const hadDebt = ({ steps }: PackedSeries): boolean => fromSteps(steps).some(Boolean);

function packCommit(commit: WalkCommit, index: number): PackedCommit {
  const lists = {
    rule: commit.rules,
    project: commit.projects,
    owner: commit.owners,
    package: commit.packages,
  };
  const splits = Object.entries(lists)
    .filter(([, changes]) => changes.length > 0)
    .map(([split, changes]) => [split, changes.map(({ name, score }) => [name, score])]);
  return {
    index,
    hash: commit.hash.slice(0, HASH_LENGTH),
    subject: commit.subject.slice(0, SUBJECT_LENGTH),
    total: commit.delta,
    splits: Object.fromEntries(splits) as PackedCommit['splits'],
  };
}

export function packHistory({ by, revisions, forecast, adoptionForecast, historyEndsAt }: Walk): History {
  return {
    by,
    hashes: revisions.map(({ hash }) => hash.slice(0, HASH_LENGTH)),
    names: revisions.map(({ hash, name }) => (name.length >= 7 && hash.startsWith(name) ? '' : name)),
    subjects: revisions.map(({ subject }) => subject.slice(0, SUBJECT_LENGTH)),
    times: revisions.map(({ date }) => Math.floor(Date.parse(date) / 1000)),
    total: revisions.map(({ score }) => score),
    commitCounts: revisions.map(({ commitCount = 0 }) => commitCount),
    commits: revisions.flatMap(({ commits = [] }, index) => commits.map((it) => packCommit(it, index))),
    unexamined: revisions.flatMap(({ commits }, index) =>
      by === 'commit' || index === 0 || commits ? [] : index,
    ),
    splits: {
      rule: packSeries(
        revisions,
        ({ rules }) => rules.map(({ id, score }) => ({ name: id, score })),
        'rules',
      ),
      project: packSeries(revisions, ({ projects }) => projects, 'projects').filter(hadDebt),
      owner: packSeries(revisions, ({ owners }) => owners, 'owners').filter(hadDebt),
      package: packSeries(revisions, ({ packages }) => packages, 'packages'),
    },
    adoption: packSeries(revisions, ({ adoption }) =>
      adoption.map((metric) => ({ name: metric.id, score: percentDone(metric) })),
    ),
    forecast,
    adoptionForecast,
    historyEndsAt,
  };
}
