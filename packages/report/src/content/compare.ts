import { type ChangedFinding, type Compare, groupBy, plural, round, scoreOf } from '@nx-debt/core';
import { ACCEPTED, acceptedIn, reasonOf } from './accepted';
import { ifOwned } from './check';
import { SWITCHED_ON } from './config-edits';
import { ruleLookup } from './findings';
import { failingProjects } from './gate';
import { HIDDEN_CAUSES, HIDDEN_WORDS, hiddenBy, hiddenIn } from './hidden';
import { findingCount, shortHash, signed } from './numbers';

export type ChangedFile = Compare['files'][number] & { delta: number };

type ChangedProject = Compare['projects'][number] & { accepted: number; failed: boolean };

/** Findings that are neither added nor fixed, by the reason that accepts them. It is empty where none does. */
export interface SideEffect {
  title: string;
  summary: string;
  groups: { reason: string; findings: ChangedFinding[] }[];
}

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

/** "3 findings, +15", or "3 findings" of a blocker, which has no score. */
export function tally(findings: ChangedFinding[], sign: 1 | -1): string {
  const score = sign * scoreOf(findings);
  return findingCount(findings) + (score === 0 ? '' : `, ${signed(score)}`);
}

/** The findings that the change accepts, those that it hid, the new ones first, and those that it brought into sight. */
export function sideEffects(result: Compare): SideEffect[] {
  const accepted = acceptedIn(result);
  const hidden = hiddenIn(result);
  return [
    { title: ACCEPTED.title, note: `${signed(scoreOf(accepted))}, ${ACCEPTED.note}`, findings: accepted },
    ...[true, false].flatMap((isNew) =>
      HIDDEN_CAUSES.map((cause) => ({
        title: HIDDEN_WORDS[cause].title,
        note: hiddenBy({ cause, isNew }),
        findings: hidden.filter((it) => it.cause === cause && it.isNew === isNew),
      })),
    ),
    { title: 'Moved into scope', note: 'now scored, but not added', findings: result.movedIntoScope },
  ]
    .filter(({ findings }) => findings.length > 0)
    .map(({ title, note, findings }) => ({
      title,
      summary: `${findingCount(findings)}, ${note}`,
      groups: [...groupBy(findings, (it) => reasonOf(it) ?? '')].map(([reason, findings]) => ({
        reason,
        findings,
      })),
    }));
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

/** What it takes, beside the scores added, accepted and fixed, to arrive at a project's change. */
export const movedOrHidden = ({ delta, added, accepted, fixed }: ChangedProject): number =>
  round(delta - added - accepted + fixed);

/** "score 5 added, 3 accepted, 2 fixed, +1 moved or hidden" */
export function projectScores(project: ChangedProject): string {
  const { added, accepted, fixed } = project;
  const rest = movedOrHidden(project);
  if ([added, accepted, fixed, rest].every((it) => it === 0)) return '';
  return [
    `score ${added} added`,
    ...(accepted === 0 ? [] : [`${accepted} accepted`]),
    `${fixed} fixed`,
    ...(rest === 0 ? [] : [`${signed(rest)} moved or hidden`]),
  ].join(', ');
}

/** The projects where something happened: those that fail, then by the size of the change. */
export function changedProjects(result: Compare): ChangedProject[] {
  const accepted = groupBy(acceptedIn(result), ({ project }) => project);
  const failing = failingProjects(result);
  return result.projects
    .map((project) => ({
      ...project,
      accepted: scoreOf(accepted.get(project.name) ?? []),
      failed: failing.has(project.name),
    }))
    .filter((it) => it.failed || it.delta !== 0 || it.added > 0 || it.accepted > 0 || it.fixed > 0)
    .sort((a, b) => Number(b.failed) - Number(a.failed) || Math.abs(b.delta) - Math.abs(a.delta));
}

export const changedOwners = ({ owners }: Compare): Compare['owners'] =>
  ifOwned(owners.filter(({ delta }) => delta !== 0)).sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta));

/** The files that have a score on either side. Each group has its largest change first. */
export function filesByChange({ files }: Compare): Record<'less' | 'same' | 'more', ChangedFile[]> {
  const sorted = files
    .filter(({ before, after }) => before !== 0 || after !== 0)
    .map((file) => ({ ...file, delta: round(file.after - file.before) }))
    .sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta) || b.after - a.after);
  const withSign = (sign: number): ChangedFile[] => sorted.filter(({ delta }) => Math.sign(delta) === sign);
  return { less: withSign(-1), same: withSign(0), more: withSign(1) };
}
