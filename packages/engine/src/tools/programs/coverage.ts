import { type Report, appliesAt } from '@nx-debt/core';
import type { Findings, JobContext, ToolGroup } from '../job';

/** How much of what a group's rules cover its tool judged. `unparsed` are files that no finding marks as such. */
export function coverageOf(
  { ruleset }: JobContext,
  group: ToolGroup,
  report: Report,
  unparsed: string[] = [],
): Findings['coverage'] {
  const rules = [...new Set([...group.rules].map(({ id }) => id))];
  const fatal = report.findings.flatMap(({ path, isFatal }) => (isFatal ? path : []));
  return {
    rules,
    judged: report.files,
    unjudged: [...new Set([...fatal, ...unparsed])].filter((path) =>
      rules.some((id) => appliesAt(ruleset, id, path)),
    ),
    exitCode: report.exitCode,
  };
}
