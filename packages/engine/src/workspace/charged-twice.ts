import { type Finding, addTo, plural } from '@nx-debt/core';

/** For a preset's rule, the checks of linters that find the same thing, without their plugin's prefix. */
const SAME_CHECKS: Record<string, string[]> = {
  TODO: ['no-warning-comments', 'todo-tag', 'fixme-tag'],
  ESLINT_DISABLE: ['require-description'],
  EMPTY_CATCH: ['no-empty', 'noEmptyBlockStatements'],
  DEBUGGER: ['no-debugger', 'noDebugger'],
  TS_NOCHECK: ['ban-ts-comment'],
  TS_IGNORE: ['ban-ts-comment', 'prefer-ts-expect-error', 'noTsIgnore'],
  TS_EXPECT_ERROR: ['ban-ts-comment'],
  ANY: ['no-explicit-any', 'noExplicitAny'],
  FOCUSED_TEST: ['no-focused-tests', 'no-focused-test', 'no-only-tests', 'noFocusedTests'],
  SKIPPED_TEST: ['no-disabled-tests', 'no-skipped-test', 'noSkippedTests'],
  FIXED_WAIT: ['no-wait-for-timeout', 'no-unnecessary-waiting'],
  REACT_UNSAFE_LIFECYCLE: ['no-unsafe', 'no-deprecated'],
  REACT_LEGACY_DOM: ['no-find-dom-node', 'no-deprecated'],
  NG_STRUCTURAL_DIRECTIVE: ['prefer-control-flow'],
  NG_NOT_STANDALONE: ['prefer-standalone'],
  RXJS_NESTED_SUBSCRIBE: ['no-nested-subscribe'],
  RXJS_TO_PROMISE: ['no-topromise', 'no-deprecated'],
  VUE_IF_WITH_FOR: ['no-use-v-if-with-v-for'],
  VUE_FOR_WITHOUT_KEY: ['require-v-for-key'],
  CSS_IMPORTANT: ['declaration-no-important', 'noImportantStyles'],
};

const checksOf = new Map(Object.entries(SAME_CHECKS));

type Charge = Pick<Finding, 'rule' | 'line' | 'code' | 'score'>;

/** One warning for all the lines on which a preset's rule and a tool score the same thing. Each list is one file's. */
export function chargedTwice(files: Iterable<readonly Charge[]>): string | undefined {
  const counts = new Map<string, number>();
  for (const findings of files) {
    const byTools = new Map<string, Charge>();
    for (const it of findings)
      if (it.code && it.score > 0) byTools.set(`${it.line} ${it.code.split('/').at(-1)}`, it);
    if (byTools.size === 0) continue;
    for (const { rule, line, code, score } of findings) {
      if (code !== undefined || score === 0) continue;
      const same = checksOf.get(rule)?.flatMap((check) => byTools.get(`${line} ${check}`) ?? [])[0];
      if (same) addTo(counts, `${rule} and ${same.rule}'s ${same.code}`, 1);
    }
  }
  if (counts.size === 0) return undefined;
  const pairs = [...counts].map(([pair, count]) => `${plural(count, 'finding')} by ${pair}`);
  return `Some debt is scored twice: ${pairs.join('; ')}. Switch the first rule off with "enabled: false", or leave the code out of the tool rule's "codes".`;
}
