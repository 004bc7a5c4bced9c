import { type Check, type Compare, type GateFailure, plural, sum } from '@nx-debt/core';

/** How many of a check's findings have a fix, or of the added ones that failed a gate. None has been tried. */
export function fixHint(result: Check | Compare, failures: GateFailure[] = result.gate.failures): string[] {
  if (result.kind === 'check') {
    const count = sum(result.rules, ({ fixable = 0 }) => fixable);
    return count > 0 ? [`\`nx-debt fix\` has a fix for ${plural(count, 'finding')}.`] : [];
  }
  const failing = new Set(failures.flatMap(({ rules }) => rules));
  const fixable = result.added.filter((it) => it.fixable);
  // One rule may count the uses of a package, and another fix them.
  const failed = new Set(
    result.added.filter(({ rule }) => failing.has(rule)).map(({ path, line }) => `${path}:${line}`),
  );
  if (!fixable.some(({ path, line }) => failed.has(`${path}:${line}`))) return [];
  const all = plural(result.added.length, 'added finding');
  return [`\`nx-debt fix --added\` has a fix for ${fixable.length} of ${all}.`];
}
