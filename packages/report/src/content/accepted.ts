// The dashboard's script uses this too, so it imports only types from core.
import type { AcceptedFinding, Check, Compare, GateFailure } from '@nx-debt/core';

export const ACCEPTED = { title: 'Accepted', note: 'scored, but left out of the gate' };

const ACCEPTABLE: GateFailure['kind'][] = ['increase', 'new', 'severity', 'hidden'];

export const acceptedIn = (result: Check | Compare): AcceptedFinding[] =>
  (result.kind === 'compare' && result.accepted) || [];

/** Why the change accepts a finding, which may also be a hidden one. */
export const reasonOf = (finding: object): string | undefined => (finding as Partial<AcceptedFinding>).reason;

/** Advice for a gate that failed on added or hidden findings. */
export const acceptHint = (failures: GateFailure[]): string[] =>
  failures.some(({ kind, rules }) => ACCEPTABLE.includes(kind) && rules.length > 0)
    ? ['To accept this debt, add `Debt-Accept: RULE -- reason` to a commit message.']
    : [];
