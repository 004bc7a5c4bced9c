import { type Finding, type RuleInfo, describeCount, isSize } from '@nx-debt/core';
import { reasonOf } from '../content/accepted';
import { hiddenBy, isHidden } from '../content/hidden';
import { said } from '../content/said';
import { withoutControls } from '../plain-text';

/** "Silenced type error (debt score 5)". A tool's message keeps its line breaks. */
export function findingMessage({ id, title }: RuleInfo, finding: Finding): string {
  const { count, score } = finding;
  const what = [title || id, said(finding)].filter(Boolean).join(': ');
  const amount = count === 1 && !isSize(finding) ? '' : `${describeCount([finding])}, `;
  const hidden = isHidden(finding) ? `; ${hiddenBy(finding)}` : '';
  const reason = reasonOf(finding);
  const accepted = reason === undefined ? '' : `; accepted because: ${reason}`;
  return withoutControls(`${what} (${amount}debt score ${score}${hidden}${accepted})`);
}

/** For a format that has one line for each finding. */
export const findingLine = (rule: RuleInfo, finding: Finding): string =>
  findingMessage(rule, finding).replace(/\s*\n\s*/g, ' ');
