import type { Finding, RuleInfo } from '@nx-debt/core';
import { oneLine } from '../plain-text';

/** "Silenced type error (debt score 5)" */
export function findingMessage({ id, title }: RuleInfo, { message, count, score }: Finding): string {
  const what = [title || id, message].filter(Boolean).join(': ');
  return oneLine(`${what} (${count === 1 ? '' : `${count} findings, `}debt score ${score})`);
}
