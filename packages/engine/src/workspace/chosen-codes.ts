import { type Ruleset, codeTest, toList } from '@nx-debt/core';
import type { TreeResult } from '../tools/job';
import type { CommonOptions } from '../options';

export function chosenCodes({ code }: CommonOptions): string[] | undefined {
  return typeof code === 'boolean' || toList(code).length === 0 ? undefined : toList(code);
}

/** Leaves of the tools' matches only those with the chosen codes. */
export function withChosenCodes(ruleset: Ruleset, result: TreeResult): TreeResult {
  const { codes } = ruleset.selection;
  if (!codes) return result;
  const isChosen = codeTest(codes);
  for (const [path, matches] of result) {
    const { rules } = ruleset.scopeOf(path);
    result.set(
      path,
      matches.filter(({ rule, code }) => !rules.get(rule)?.tool || isChosen(code)),
    );
  }
  if (result.before) withChosenCodes(ruleset, result.before);
  return result;
}
