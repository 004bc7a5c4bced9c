import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { Card } from './card';
import { RuleGuide } from './rule-guide';

export function HowToFix({ rules }: { rules: RuleInfo[] }): VNode | null {
  const explained = [...new Set(rules)].filter(({ howTo, description }) => howTo || description);
  if (explained.length === 0) return null;
  return (
    <Card title="How to fix">
      {explained.map((rule) => (
        <RuleGuide rule={rule} />
      ))}
    </Card>
  );
}
