import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { counted, day, number } from '../../model/format';
import { Prose, RuleName } from './cells';

export function RuleBadges({ rule: { severity, budget, deadline, tags } }: { rule: RuleInfo }): VNode {
  return (
    <>
      {severity !== 'warning' && (
        <span class={severity === 'error' ? 'badge bad' : 'badge info'}>{severity}</span>
      )}
      {budget !== undefined && <span class="badge warn">budget: {counted(budget, 'finding')}</span>}
      {deadline && <span class="badge warn">due {day(deadline)}</span>}
      {tags.map((tag) => (
        <span class="badge">{tag}</span>
      ))}
    </>
  );
}

/** Why a rule's findings are debt, and how to fix them. */
export function RuleGuide({ rule }: { rule: RuleInfo }): VNode {
  return (
    <div class="guide">
      <h3>
        <RuleName rule={rule} />
        <span class="badge">costs {number(rule.debtScore)}</span>
        <RuleBadges rule={rule} />
      </h3>
      {rule.description && (
        <p class="muted">
          <Prose text={rule.description} />
        </p>
      )}
      {rule.howTo && (
        <p>
          <Prose text={rule.howTo} />
        </p>
      )}
    </div>
  );
}
