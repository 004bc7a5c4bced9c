import type {
  ChangedFinding,
  Check,
  Compare,
  HiddenCause,
  HiddenFinding,
  RuleInfo,
  Severity,
} from '@nx-debt/core';

/** What reports call the findings of each cause, and what they say hides them. */
export const HIDDEN_WORDS: Record<HiddenCause, { title: string; by: string }> = {
  ignore: { title: 'Newly ignored', by: 'debt-ignore-next-line' },
  generated: { title: 'Marked as generated', by: 'a mark of generated code' },
  path: { title: 'Moved out of scope', by: 'a path that the rule does not cover' },
  config: { title: 'Switched off', by: 'an edit of the config' },
  skipped: { title: 'No longer scanned', by: 'a file that is too large, unreadable or binary' },
  unproven: { title: 'Not shown to be fixed', by: "a tool's silence, with no proof of a fix" },
};

export const HIDDEN_CAUSES = Object.keys(HIDDEN_WORDS) as HiddenCause[];

/** A stored report may be from before `hidden`, and have only the two lists that it includes. */
export function hiddenIn(result: Check | Compare): HiddenFinding[] {
  if (result.kind === 'check') return [];
  const as = (cause: HiddenCause, findings: ChangedFinding[]): HiddenFinding[] =>
    findings.map((finding) => ({ ...finding, cause, isNew: false }));
  return result.hidden ?? [...as('ignore', result.ignored), ...as('path', result.movedOutOfScope)];
}

export const isHidden = (finding: object): finding is HiddenFinding => 'cause' in finding;

/** Written and hidden by one change, with no reason given: what a strict gate fails. */
export const needsAction = ({ isNew, hasReason }: HiddenFinding): boolean => isNew && !hasReason;

/** "new, and hidden by an edit of the config" */
export const hiddenBy = ({ cause, isNew }: Pick<HiddenFinding, 'cause' | 'isNew'>): string =>
  `${isNew ? 'new, and ' : ''}hidden by ${HIDDEN_WORDS[cause].by}`;

/** A hidden finding that needs no action is only noted. */
export const severityOf = (rule: RuleInfo, finding: ChangedFinding): Severity =>
  isHidden(finding) && !needsAction(finding) ? 'info' : rule.severity;
