import type { Gate } from '@nx-debt/core';
import type { ReviewedFinding } from '@nx-debt/engine';

export interface ShownFinding extends ReviewedFinding {
  /** The gate's reason, if this finding is among its causes. */
  fails?: string;
}

export function withVerdict(finding: ReviewedFinding, gate: Gate | undefined): ShownFinding {
  const { project, rule, cause } = finding;
  const failure = gate?.failures.find(
    ({ kind, projects, rules }) =>
      (kind === 'hidden') === (cause !== undefined) &&
      projects.some((it) => it === project) &&
      rules.includes(rule),
  );
  return failure ? { ...finding, fails: failure.reason } : finding;
}
