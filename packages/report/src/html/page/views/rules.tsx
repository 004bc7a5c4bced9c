import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import { countsOf } from '../../model/counts';
import { type FileRow, rulePasses } from '../../model/files';
import { hasFilters } from '../../model/route';
import { searchFor } from '../../model/search';
import { totalsByRule } from '../../model/totals';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Prose, RuleName } from '../parts/cells';
import { totalColumns } from '../parts/columns';
import { Link } from '../parts/link';
import { RuleBadges } from '../parts/rule-guide';
import { Table } from '../parts/table';

export function Rules({
  snapshot,
  rules,
  files,
}: {
  snapshot: Snapshot;
  rules: RuleInfo[];
  files: FileRow[];
}): VNode {
  const { route } = useNavigation();
  const matches = searchFor(route.q);
  const rows = totalsByRule(files, rules)
    // The snapshot's totals stay whole when --limit-top cut the files.
    .map((total, index) => (hasFilters(route) ? total : { ...total, ...snapshot.ruleTotals[index] }))
    .map((total) => ({ ...total, ...countsOf([total]) }))
    .filter(({ rule, count }) => count > 0 || (rulePasses(rule, route) && matches(rule.id, rule.title)));
  return (
    <Card title="Rules" hint="Choose a rule to see its files, then a file to see its lines.">
      <Table
        id="rules"
        rows={rows}
        sort="-Score"
        empty={rules.length === 0 ? 'The config has no rules.' : undefined}
        columns={[
          {
            title: 'Rule',
            kind: 'main',
            value: ({ rule }) => rule.title,
            cell: ({ rule, count }) => (
              <>
                {count > 0 ? (
                  <Link to={{ view: 'files', rule: rule.id }}>
                    <RuleName rule={rule} />
                  </Link>
                ) : (
                  <RuleName rule={rule} />
                )}
                <RuleBadges rule={rule} />
                {rule.howTo && (
                  <p class="hint">
                    <Prose text={rule.howTo} />
                  </p>
                )}
              </>
            ),
          },
          { title: 'Cost', kind: 'number', minor: true, value: ({ rule }) => rule.debtScore },
          ...totalColumns,
        ]}
      />
    </Card>
  );
}
