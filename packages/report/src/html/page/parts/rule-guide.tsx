import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { countsOf, describeCounts } from '../../model/counts';
import { day, number } from '../../model/format';
import { Badge, Prose, RuleName } from './cells';

export function RuleBadges({ rule }: { rule: RuleInfo }): VNode {
  const { severity, budget, deadline, tags } = rule;
  return (
    <>
      {severity !== 'warning' && <Badge tone={severity === 'info' ? 'info' : 'bad'}>{severity}</Badge>}
      {budget !== undefined && (
        <Badge tone="warn">budget: {describeCounts(countsOf([{ rule, count: budget }]))}</Badge>
      )}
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
        {rule.severity !== 'blocker' && (
          <Badge>
            costs {number(rule.debtScore)}
            {rule.maxLines !== undefined && ` a line over ${number(rule.maxLines)}`}
            {rule.isAmount && ' times its amount'}
          </Badge>
        )}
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
