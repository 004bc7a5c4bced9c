import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { counted, day, number } from '../../model/format';
import { Badge, Prose, RuleName } from './cells';

export function RuleBadges({ rule: { severity, budget, deadline, tags } }: { rule: RuleInfo }): VNode {
  return (
    <>
      {severity !== 'warning' && <Badge tone={severity === 'error' ? 'bad' : 'info'}>{severity}</Badge>}
      {budget !== undefined && <Badge tone="warn">budget: {counted(budget, 'finding')}</Badge>}
      {deadline && <Badge tone="warn">due {day(deadline)}</Badge>}
      {tags.map((tag) => (
        <Badge>{tag}</Badge>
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
        <Badge>costs {number(rule.debtScore)}</Badge>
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
