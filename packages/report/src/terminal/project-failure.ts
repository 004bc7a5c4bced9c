import type { Check, Compare } from '@nx-debt/core';
import { groupByRule, openFindings } from '../content/findings';
import { hiddenIn, needsAction } from '../content/hidden';
import type { RenderOptions } from '../render-options';
import { explainedFindings } from './finding-lines';
import { adviceLines, reasonLines } from './gate';
import { createScreen, cutHint, page } from './screen';

/** Empty for a project that passes. */
export function renderFailure(result: Check | Compare, project: string, options: RenderOptions): string {
  const screen = createScreen(options);
  const failures = result.gate.failures.filter(({ projects }) => projects.includes(project));
  const rules = new Set(failures.flatMap(({ rules }) => rules));
  const hidden = hiddenIn(result).filter((it) => it.project === project && needsAction(it));
  const causes = [...openFindings(result, project), ...hidden].filter(({ rule }) => rules.has(rule));
  // The gate of this project alone: ranking by the whole gate is slow with hundreds of failed tasks.
  const gate = { ...result.gate, failures: failures.map((failure) => ({ ...failure, projects: [project] })) };
  const { lines, shown } = explainedFindings(screen, groupByRule({ ...result, gate }, causes));
  return page([
    reasonLines(screen, failures, 0),
    lines,
    adviceLines(screen, result, failures, shown),
    cutHint(screen, result),
  ]);
}
