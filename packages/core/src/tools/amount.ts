import { toRegExp } from '../config/values';
import type { ToolFinding } from './tool';

/** A finding with the number that it counts for. Without one, it counts 1. */
export type Measured = ToolFinding & { count?: number };

/** Whether a rule's `amount` is a regular expression with a group for the number. */
export function isAmountPattern(amount: string | RegExp): boolean {
  try {
    const { source, flags } = toRegExp(amount);
    // The empty alternative always matches, and the match has a place for each group.
    return (new RegExp(`${source}|`, flags).exec('')?.length ?? 0) > 1;
  } catch {
    return false;
  }
}

/** The number that the first group of `amount` finds in a message, if it finds one. */
export function amountIn(message: string | undefined, amount: string | RegExp): number | undefined {
  const { source, flags } = toRegExp(amount);
  const found = new RegExp(source, flags.replace('y', '')).exec(message ?? '')?.[1] ?? '';
  const digits = found.replace(/,(?=\d{3}\b)/g, '').replace(/\.$/, '');
  return /^\d+(\.\d+)?$/.test(digits) ? Number(digits) : undefined;
}
