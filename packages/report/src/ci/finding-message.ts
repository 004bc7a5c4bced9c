import { type Finding, type RuleInfo, describeCount, isSize } from '@nx-debt/core';
import { reasonOf } from '../content/accepted';
import { hiddenBy, isHidden } from '../content/hidden';
import { said } from '../content/said';
import { oneLine } from '../plain-text';

/** "Silenced type error (debt score 5)" */
export function findingMessage({ id, title }: RuleInfo, finding: Finding): string {
  const { count, score } = finding;
  const what = [title || id, said(finding)].filter(Boolean).join(': ');
  const amount = count === 1 && !isSize(finding) ? '' : `${describeCount([finding])}, `;
  const hidden = isHidden(finding) ? `; ${hiddenBy(finding)}` : '';
  const reason = reasonOf(finding);
  const accepted = reason === undefined ? '' : `; accepted because: ${reason}`;
  return oneLine(`${what} (${amount}debt score ${score}${hidden}${accepted})`);
}
