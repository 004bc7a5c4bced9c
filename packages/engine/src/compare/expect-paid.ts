import {
  type Compare,
  type GateFailure,
  type Gated,
  type Version,
  addTo,
  describeCount,
  round,
  someOf,
  toGate,
} from '@nx-debt/core';
import { scoreSource } from '../workspace/score-source';
import type { JudgedChange } from './apply-gate';
import type { Attribution } from './attribute';
import { gatedIn, toGated } from './build-compare';
import type { Table } from './fill-table';

/**
 * The findings that left the chosen files for others, as when a function is extracted or a package is wrapped.
 * Of a rule that the chosen files had, that is each one that went without being fixed or hidden, and each new one elsewhere.
 */
function passedOn(
  attribution: Attribution,
  { today: { files }, changes }: Table,
  isChosen: (path: string) => boolean,
): Gated[] {
  const gated = (version?: Version): Gated[] =>
    version ? toGated(attribution, version.path, version.matches) : [];
  const owed = new Map<string, number>();
  for (const { before } of files)
    for (const { rule, count } of gatedIn(attribution, before)) addTo(owed, rule.id, count);
  const owe = (rule: string, count: number): void => {
    if (owed.has(rule)) addTo(owed, rule, count);
  };
  for (const { before, after, outcome, count } of changes) {
    if (before && attribution.filter(before.path)) owe(before.rule.id, -count);
    if (after && outcome === 'added') owe(after.rule.id, count);
  }
  const others = files.filter(({ after }) => after && !isChosen(after.path));
  for (const { after } of files)
    if (after && isChosen(after.path)) for (const { rule, count } of gated(after)) owe(rule.id, -count);

  return others.flatMap(({ before, after }) => {
    const gains = new Map<string, number>();
    for (const { rule, count } of gated(before)) addTo(gains, rule.id, -count);
    for (const { rule, count } of gated(after)) addTo(gains, rule.id, count);
    return gated(after).flatMap((finding) => {
      const { id } = finding.rule;
      const count = round(Math.min(finding.count, gains.get(id) ?? 0, owed.get(id) ?? 0));
      if (count <= 0) return [];
      addTo(gains, id, -count);
      owe(id, -count);
      return { ...finding, count };
    });
  });
}

/** The gate, which also fails if the chosen files have a finding left, or the change hid one or moved it elsewhere. */
export async function expectPaid(
  { settings, sources, table, attribution }: JudgedChange,
  { gate, files, hidden = [] }: Pick<Compare, 'gate' | 'files' | 'hidden'>,
): Promise<Compare['gate']> {
  // A chosen file stays chosen under a new name.
  const changed = new Set(files.map(({ path }) => path));
  const isChosen = (path: string): boolean => changed.has(path) || attribution.filter(path);
  const { matches, skipped } = await scoreSource(settings.today, sources.head, isChosen);
  const named = (it: Gated): Omit<Gated, 'rule'> & { rule: string; maxLines?: number } => ({
    ...it,
    rule: it.rule.id,
    maxLines: it.rule.info.maxLines,
  });
  const left = [...matches].flatMap(([path, found]) => toGated(attribution, path, found)).map(named);
  const moved = passedOn(attribution, table, isChosen).map(named);
  const failure = (
    findings: { path: string; project: string; rule: string }[],
    reason: string,
  ): GateFailure[] =>
    findings.length === 0
      ? []
      : [
          {
            kind: 'unpaid',
            reason: `${reason} ${someOf([...new Set(findings.map(({ path }) => path))])}.`,
            projects: [...new Set(findings.map(({ project }) => project))],
            rules: [...new Set(findings.flatMap(({ rule }) => rule || []))],
          },
        ];
  const unread = skipped
    .filter(({ path }) => changed.has(path))
    .map(({ path }) => ({ path, project: attribution.projectOf(path), rule: '' }));
  return toGate([
    ...gate.failures,
    ...failure(left, `Not paid: ${describeCount(left)} left, in`),
    ...failure(moved, `Not paid: the change moves ${describeCount(moved)} to`),
    ...failure(hidden, `Not paid: the change hides ${describeCount(hidden)}, in`),
    ...failure(hidden.length > 0 ? [] : unread, 'Not shown to be paid: the rules could not read'),
  ]);
}
