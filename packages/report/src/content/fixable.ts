import { type Check, type Compare, type GateFailure, plural, sum } from '@nx-debt/core';

/** What `fix` can do about a check's findings, or about the added ones that failed a gate. */
export function fixHint(result: Check | Compare, failures: GateFailure[] = result.gate.failures): string[] {
  if (result.kind === 'check') {
    const count = sum(result.rules, ({ fixable = 0 }) => fixable);
    return count > 0 ? [`\`nx-debt fix\` can fix ${plural(count, 'finding')}.`] : [];
  }
  const failing = new Set(failures.flatMap(({ rules }) => rules));
  const fixable = result.added.filter((it) => it.fixable);
  // One rule may count the uses of a package, and another fix them.
  const failed = new Set(
    result.added.filter(({ rule }) => failing.has(rule)).map(({ path, line }) => `${path}:${line}`),
  );
  if (!fixable.some(({ path, line }) => failed.has(`${path}:${line}`))) return [];
  const all = plural(result.added.length, 'added finding');
  return [`\`nx-debt fix --added\` can fix ${fixable.length} of ${all}.`];
}
