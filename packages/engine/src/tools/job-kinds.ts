import { type JobKind, type Rule, type Ruleset, isBlocker } from '@nx-debt/core';
import type { Job, JobContext, JobMaker } from './job';

/** Each loads when a config first uses it. */
const JOB_KINDS: Record<JobKind, () => JobMaker> = {
  eslint: () =>
    (require('./eslint/eslint-rules.lazy') as typeof import('./eslint/eslint-rules.lazy')).eslintRuleJobs,
  policy: () => (require('./policies.lazy') as typeof import('./policies.lazy')).policyJobs,
  tool: () => (require('./tools.lazy') as typeof import('./tools.lazy')).toolJobs,
  uncached: () => (require('./uncached.lazy') as typeof import('./uncached.lazy')).uncachedJobs,
};

export const treeRules = (ruleset: Ruleset): Rule[] => [
  ...new Set(ruleset.scopes.flatMap((scope) => ruleset.rulesIn(scope, 'tree'))),
];

export interface ListedJob {
  job: Job;
  kind: string;
  /** The ids of its rules. */
  rules: string[];
  /** How many of them are blockers. Under the base's settings none is, since that run must tell old from new. */
  blockers?: 'some' | 'all';
}

/** The jobs of all tree rules, in a fixed order. */
export function listJobs(context: JobContext): ListedJob[] {
  const rules = treeRules(context.ruleset);
  return Object.entries(JOB_KINDS).flatMap(([kind, load]) => {
    const own = rules.filter(({ jobKind }) => jobKind === kind);
    const jobs = own.length > 0 ? load()(own, context) : [];
    return jobs.map((job): ListedJob => {
      const list = [...(job.group?.rules ?? own)];
      const hasBlocker = !context.settingsFrom.isBase && list.some(isBlocker);
      return {
        job,
        kind,
        rules: list.map(({ id }) => id),
        ...(hasBlocker && { blockers: list.every(isBlocker) ? 'all' : 'some' }),
      };
    });
  });
}
