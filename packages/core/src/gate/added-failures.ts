import { byText, groupBy, scoreOf } from '../collections';
import { isBlocker } from '../config/rule';
import type { FailOn } from '../config/schema';
import type { GateFailure } from '../results';
import { type Gated, blockerFailures, failure, howMany, isGated } from './gated';

function projectFailures(
  project: string,
  allAdded: Gated[],
  allFixed: Gated[],
  failOn?: FailOn,
): GateFailure[] {
  const added = allAdded.filter((it) => isGated(it) && !isBlocker(it.rule));
  const fixed = allFixed.filter(isGated);
  const under = (mode: FailOn): Gated[] => added.filter(({ scope }) => (failOn ?? scope.failOn) === mode);
  const failures = blockerFailures(allAdded, ' in what this change reaches');

  const errors = added.filter(({ rule }) => rule.info.severity === 'error');
  for (const [id, causes] of groupBy(errors, ({ rule }) => rule.id)) {
    failures.push(
      failure('severity', `${project} adds ${howMany(causes)} of ${id}, whose severity is error.`, causes),
    );
  }
  const forbidden = under('new');
  if (forbidden.length > 0) {
    failures.push(
      failure('new', `${project} adds ${howMany(forbidden)}, and its gate allows none.`, forbidden),
    );
  }
  const weighed = under('increase');
  if (scoreOf(weighed) > scoreOf(fixed)) {
    // A report's figures for the project have these too.
    const hasInfo = [...allAdded, ...allFixed].some((it) => !isGated(it) && it.score > 0);
    const reason = `${project} adds more debt than it pays off: score ${scoreOf(weighed)} added, ${scoreOf(fixed)} fixed${hasInfo ? ', apart from rules of severity info' : ''}.`;
    failures.push(failure('increase', reason, weighed));
  }
  return failures;
}

/** Applies severities and `failOn` to each project. A given `failOn` overrides the configs. */
export function addedFailures(added: Gated[], fixed: Gated[], failOn?: FailOn): GateFailure[] {
  const fixedIn = groupBy(fixed, ({ project }) => project);
  return [...groupBy(added, ({ project }) => project)]
    .sort(([a], [b]) => byText(a, b))
    .flatMap(([project, own]) => projectFailures(project, own, fixedIn.get(project) ?? [], failOn));
}
