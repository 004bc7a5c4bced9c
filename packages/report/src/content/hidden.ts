import type {
  ChangedFinding,
  Check,
  Compare,
  HiddenCause,
  HiddenFinding,
  RuleInfo,
  Severity,
} from '@nx-debt/core';
import { reasonOf } from './accepted';

/** What reports call the findings of each cause, and how they say those went out of sight. */
export const HIDDEN_WORDS: Record<HiddenCause, { title: string; how: string }> = {
  ignore: { title: 'Newly ignored', how: 'hidden by an ignore comment' },
  generated: { title: 'Marked as generated', how: 'hidden by a mark of generated code' },
  path: { title: 'Moved out of scope', how: 'hidden by a path that the rule does not cover' },
  config: { title: 'Switched off', how: 'hidden by an edit of the config' },
  skipped: { title: 'No longer scanned', how: 'hidden by a file that is too large, unreadable or binary' },
  unproven: { title: 'Not shown to be fixed', how: 'no longer reported, but with no proof of a fix' },
};

export const HIDDEN_CAUSES = Object.keys(HIDDEN_WORDS) as HiddenCause[];

export const hiddenIn = (result: Check | Compare): HiddenFinding[] =>
  result.kind === 'compare' ? (result.hidden ?? []) : [];

export const isHidden = (finding: object): finding is HiddenFinding => 'cause' in finding;

/** Written and hidden by one change, with no reason given: what a strict gate fails. */
export const needsAction = ({
  isNew,
  hasReason,
  reason,
}: Partial<Pick<HiddenFinding, 'isNew' | 'hasReason' | 'reason'>>): boolean =>
  isNew === true && !hasReason && reason === undefined;

/** Accepted, or hidden in a way that needs no action. */
export const isOnlyNoted = (finding: ChangedFinding): boolean =>
  isHidden(finding) ? !needsAction(finding) : reasonOf(finding) !== undefined;

/** "new, and hidden by an edit of the config" */
export const hiddenBy = ({ cause, isNew }: Pick<HiddenFinding, 'cause' | 'isNew'>): string =>
  `${isNew ? 'new, and ' : ''}${HIDDEN_WORDS[cause].how}`;

export const severityOf = (rule: RuleInfo, finding: ChangedFinding): Severity =>
  isOnlyNoted(finding) ? 'info' : rule.severity;
