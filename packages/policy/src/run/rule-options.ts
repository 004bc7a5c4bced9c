import { toList } from '@nx-debt/core';
import { underRoot } from '../paths';
import { DEFAULT_INCLUDE, type Rule, type RuleOptions } from '../policy';

/** A copy of the rule's options with the defaults. A `root` of its own starts from the root of the run. */
export function ruleOptions(rule: Rule, runRoot: string): RuleOptions {
  const options = structuredClone(rule.options) as Partial<RuleOptions>;
  const root = options.root == null ? runRoot : underRoot(runRoot, String(options.root));
  return {
    ...options,
    root,
    includeFiles: options.includeFiles ?? DEFAULT_INCLUDE,
    excludedFiles: toList(options.excludedFiles ?? []).map((glob) => underRoot(root, String(glob))),
  };
}
