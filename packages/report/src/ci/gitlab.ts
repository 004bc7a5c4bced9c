import { type Check, type Compare, type Severity, inFolder } from '@nx-debt/core';
import { listedFindings, ruleLookup, worstFirst } from '../content/findings';
import { severityOf } from '../content/hidden';
import { toJson } from '../json';
import { findingMessage } from './finding-message';

const SEVERITIES: Record<Severity, string> = {
  info: 'info',
  warning: 'minor',
  error: 'critical',
  blocker: 'blocker',
};

/** A GitLab Code Quality report. */
export function renderGitlab(result: Check | Compare): string {
  const ruleOf = ruleLookup(result);
  return toJson(
    worstFirst(result, listedFindings(result)).map((finding) => ({
      description: findingMessage(ruleOf(finding.rule), finding),
      check_name: finding.rule,
      // GitLab merges a pipeline's reports, and two workspaces may hold the same file.
      fingerprint: inFolder(result.workspace, finding.fingerprint),
      severity: SEVERITIES[severityOf(ruleOf(finding.rule), finding)],
      location: { path: inFolder(result.workspace, finding.path), lines: { begin: finding.line ?? 1 } },
    })),
  );
}
