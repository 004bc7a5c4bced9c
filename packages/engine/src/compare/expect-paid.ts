import { type Compare, type GateFailure, describeCount, toGate } from '@nx-debt/core';
import type { Source } from '../source/source';
import { scoreSource } from '../workspace/score-source';
import type { Workspace } from '../workspace/workspace';
import type { Attribution } from './attribute';
import { toGated } from './build-compare';

const NAMED_FILES = 3;

function someOf(paths: string[]): string {
  const all = [...new Set(paths)];
  return (
    all.slice(0, NAMED_FILES).join(', ') +
    (all.length > NAMED_FILES ? ` and ${all.length - NAMED_FILES} more` : '')
  );
}

/** The gate, which also fails if the chosen files have a finding left or the change hid one. */
export async function expectPaid(
  workspace: Workspace,
  head: Source,
  attribution: Attribution,
  { gate, files, hidden = [] }: Pick<Compare, 'gate' | 'files' | 'hidden'>,
): Promise<Compare['gate']> {
  // A chosen file stays chosen under a new name.
  const changed = new Set(files.map(({ path }) => path));
  const isChosen = (path: string): boolean => changed.has(path) || attribution.filter(path);
  const { matches, skipped } = await scoreSource(workspace, head, isChosen);
  const left = [...matches]
    .flatMap(([path, found]) => toGated(attribution, path, found))
    .map((it) => ({ ...it, rule: it.rule.id, maxLines: it.rule.info.maxLines }));
  const failure = (
    findings: { path: string; project: string; rule: string }[],
    reason: string,
  ): GateFailure[] =>
    findings.length === 0
      ? []
      : [
          {
            kind: 'unpaid',
            reason: `${reason} ${someOf(findings.map(({ path }) => path))}.`,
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
    ...failure(hidden, `Not paid: the change hides ${describeCount(hidden)}, in`),
    ...failure(hidden.length > 0 ? [] : unread, 'Not shown to be paid: the rules could not read'),
  ]);
}
