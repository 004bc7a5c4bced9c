import type { Match } from '@nx-debt/core';
import type { Workspace } from '../../workspace/workspace';

/** What `init` needs to know of the chosen tool rules, after one run on the work tree. */
export interface ToolSurvey {
  findings: (Pick<Match, 'rule' | 'code'> & { path: string })[];
  /** The files that the tools looked at. */
  judged: string[];
  /** Those of ESLint's checks that are on for some file, and that a preset's rule repeats. */
  checks: string[];
  /** The ignored files that the tools read, each with a tracked one that it may be made from, and that one's project. */
  generated: { path: string; source: string; project: string }[];
}

export async function surveyTools(workspace: Workspace): Promise<ToolSurvey> {
  const found = await workspace.treeMatches(workspace.workTree);
  return {
    findings: [...found].flatMap(([path, matches]) =>
      matches.map(({ rule, code }) => ({ path, rule, code })),
    ),
    judged: workspace.ruleset.rules.flatMap(({ id }) => [...(found.coverageOf?.(id)?.judged ?? [])]),
    ...(await (await workspace.jobRunner()).survey()),
  };
}
