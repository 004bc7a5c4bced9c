import { type ChangedFinding, type Compare, plural, round, scoreOf } from '@nx-debt/core';
import { ifOwned } from './check';
import { SWITCHED_ON } from './config-edits';
import { ruleLookup } from './findings';
import { failingProjects } from './gate';
import { HIDDEN_CAUSES, HIDDEN_WORDS, hiddenBy, hiddenIn } from './hidden';
import { findingCount, shortHash, signed } from './numbers';

export type ChangedFile = Compare['files'][number] & { delta: number };

export const debtChange = ({ delta }: Compare): string =>
  delta === 0 ? 'Debt unchanged' : `Debt ${signed(delta)}`;

function sideName({ ref, hash }: Compare['head']): string {
  if (ref === 'work tree' || ref === 'index') return `the ${ref}`;
  if (hash === null) return ref;
  return hash.startsWith(ref) ? shortHash(hash) : `${ref} (${shortHash(hash)})`;
}

export const comparedSides = ({ base, head }: Compare): string =>
  `From ${sideName(base)} to ${sideName(head)}`;

export function changedScore({ files, before, after }: Compare): string {
  if (files.length === 0) return 'no file that the rules cover has changed';
  return `${before} → ${after} in ${plural(files.length, 'changed file')}`;
}

/** "3 findings, +15" */
export const tally = (findings: ChangedFinding[], sign: 1 | -1): string =>
  `${findingCount(findings)}, ${signed(sign * scoreOf(findings))}`;

/** The findings that the change hid, the new ones first, and those that it brought into sight. */
export function sideEffects(result: Compare): { title: string; note: string; findings: ChangedFinding[] }[] {
  const hidden = hiddenIn(result);
  return [
    ...[true, false].flatMap((isNew) =>
      HIDDEN_CAUSES.map((cause) => ({
        title: HIDDEN_WORDS[cause].title,
        note: hiddenBy({ cause, isNew }),
        findings: hidden.filter((it) => it.cause === cause && it.isNew === isNew),
      })),
    ),
    { title: 'Moved into scope', note: 'now scored, but not added', findings: result.movedIntoScope },
  ].filter(({ findings }) => findings.length > 0);
}

/** The old findings that the change's new rules bring: a summary, and each rule's part. */
export function switchedOn(result: Compare): { summary: string; rules: { id: string; amount: string }[] } {
  const ruleOf = ruleLookup(result);
  const totals = (result.switchedOn ?? []).map((it) => ({ ...ruleOf(it.rule), ...it }));
  return {
    summary: `${findingCount(totals)} ${SWITCHED_ON.note}`,
    rules: totals.map((it) => ({ id: it.rule, amount: `${findingCount([it])}, score ${it.score}` })),
  };
}

/** What it takes, beside the scores added and fixed, to arrive at a project's change. */
export const movedOrHidden = ({ delta, added, fixed }: Compare['projects'][number]): number =>
  round(delta - added + fixed);

/** "score 5 added, 2 fixed, +1 moved or hidden" */
export function projectScores(project: Compare['projects'][number]): string {
  const { added, fixed } = project;
  const rest = movedOrHidden(project);
  return `score ${added} added, ${fixed} fixed${rest === 0 ? '' : `, ${signed(rest)} moved or hidden`}`;
}

/** The projects where something happened: those that fail, then by the size of the change. */
export function changedProjects(result: Compare): (Compare['projects'][number] & { failed: boolean })[] {
  const failing = failingProjects(result);
  return result.projects
    .map((project) => ({ ...project, failed: failing.has(project.name) }))
    .filter(({ delta, added, fixed, failed }) => failed || delta !== 0 || added > 0 || fixed > 0)
    .sort((a, b) => Number(b.failed) - Number(a.failed) || Math.abs(b.delta) - Math.abs(a.delta));
}

export const changedOwners = ({ owners }: Compare): Compare['owners'] =>
  ifOwned(owners.filter(({ delta }) => delta !== 0)).sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta));

/** Each group has its largest change first. */
export function filesByChange({ files }: Compare): Record<'less' | 'same' | 'more', ChangedFile[]> {
  const sorted = files
    .map((file) => ({ ...file, delta: round(file.after - file.before) }))
    .sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta) || b.after - a.after);
  const withSign = (sign: number): ChangedFile[] => sorted.filter(({ delta }) => Math.sign(delta) === sign);
  return { less: withSign(-1), same: withSign(0), more: withSign(1) };
}
