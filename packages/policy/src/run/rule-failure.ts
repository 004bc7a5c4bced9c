import { DebtError, messageOf } from '@nx-debt/core';
import { shown } from '../paths';
import { REGEXP_RULE, type Rule } from '../policy';

/** The rule's module, with the line that the error came through if its stack has one. */
function sourceOf(rule: Rule, error: unknown): string {
  const [, after = ''] = String((error as Error | undefined)?.stack).split(`${rule.module}:`);
  return [shown(rule.module), ...(/^\d+/.exec(after) ?? [])].join(':');
}

function causeOf(error: unknown): string {
  if ((error as NodeJS.ErrnoException | undefined)?.code !== 'MODULE_NOT_FOUND') return messageOf(error);
  return `${messageOf(error).split('\n')[0]}. Install it, or correct the path.`;
}

/** Names the rule, its definition and its module in whatever went wrong while it ran. */
export function ruleFailure(rule: Rule, error: unknown): DebtError {
  const where = rule.module === REGEXP_RULE ? '' : ` in ${sourceOf(rule, error)}`;
  return new DebtError(`${rule.place}: rule "${rule.name}" failed${where}: ${causeOf(error)}`, {
    cause: error,
  });
}
