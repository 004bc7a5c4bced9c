import type { Forecast, RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import type { History, Snapshot } from '../../data/page-data';
import { type Values, fromSteps } from '../../data/steps';
import { day, dayOfZero, secondsOf } from '../../model/format';
import { whenReached } from '../../model/periods';
import { project } from '../../model/projection';
import { timelineOf } from '../../model/timeline';
import { Chart } from '../chart/chart';
import { useNavigation } from '../navigation';
import { Card } from '../parts/card';
import { Badge, RuleName } from '../parts/cells';
import { Link } from '../parts/link';
import { type Column, Table } from '../parts/table';
import { UnusedFilters } from '../parts/unused-filters';
import { reveal } from '../reveal';

const PACES = [
  { key: 'average', name: 'Average pace', colour: 2 },
  { key: 'recent', name: 'Recent pace', colour: 1 },
] as const;

type Pace = (typeof PACES)[number];

interface Outlook extends Omit<Forecast, 'rule'> {
  /** Absent for the total. */
  rule?: RuleInfo;
  values: Values;
  state: 'open' | 'done' | 'untracked';
}

/** Each forecast with the line that it continues. A rule that never had a finding has nothing to forecast. */
function outlooksOf(history: History, snapshot: Snapshot, rules: RuleInfo[]): Outlook[] {
  const all = history.forecast.map(({ rule: id, ...forecast }): Outlook => {
    if (id === null)
      return { ...forecast, values: history.total, state: forecast.remaining > 0 ? 'open' : 'done' };
    const index = rules.findIndex((rule) => rule.id === id);
    const steps = history.splits.rule.find(({ name }) => name === id)?.steps;
    const values = fromSteps(steps ?? [null, history.times.length]);
    // By count, since a rule may cost nothing.
    const state = snapshot.ruleTotals[index]?.count ? 'open' : 'done';
    return { ...forecast, rule: rules[index], values, state: values.at(-1) === null ? 'untracked' : state };
  });
  return all.filter(
    ({ rule, state, values }) => !rule || rule.deadline || state !== 'done' || values.some(Boolean),
  );
}

function verdict(outlook: Outlook, { key }: Pace, history: History): string {
  if (outlook.state === 'untracked') return 'Not tracked yet';
  if (outlook.state === 'open') return dayOfZero(outlook[key], history.times.at(-1) ?? 0);
  return outlook[key] ? `Done ${whenReached(history, outlook[key])}` : 'No findings';
}

function ForecastChart({ history, outlook }: { history: History; outlook: Outlook }): VNode {
  const { byDate, positions } = timelineOf(history.times);
  const { rule, values, remaining, deadline } = outlook;
  const paces = PACES.filter(({ key }) => byDate && outlook.state === 'open' && outlook[key]);
  const due = byDate ? deadline?.date : undefined;
  const { future, lines } = project(
    positions,
    remaining,
    paces.map(({ key }) => outlook[key] as string),
    due,
  );
  return (
    <Card
      title={`Forecast: ${rule?.title ?? 'total score'}`}
      hint={PACES.map((pace) => `${pace.name}: ${verdict(outlook, pace, history)}`).join(' · ')}
      actions={rule && <Link to={{ forecast: '', rule: '' }}>Show the total</Link>}
    >
      <Chart
        label="Forecast"
        history={history}
        height={300}
        scale="from-zero"
        rule={rule?.id}
        future={future}
        marks={due ? [{ position: secondsOf(due), label: `Deadline ${day(due)}` }] : []}
        lines={[
          { name: 'Score', values: [...values, ...future.map(() => null)], colour: 0 },
          ...paces.map(({ name, colour }, index) => ({
            name,
            colour,
            values: lines[index] ?? [],
            dashed: true,
          })),
        ]}
      />
    </Card>
  );
}

export function Forecast({
  history,
  snapshot,
  rules,
}: {
  history: History;
  snapshot: Snapshot;
  rules: RuleInfo[];
}): VNode {
  const { route } = useNavigation();
  const outlooks = outlooksOf(history, snapshot, rules);
  const chosen = outlooks.find(({ rule }) => rule?.id === (route.forecast ?? route.rule)) ?? outlooks[0];

  const paceColumn = (pace: Pace): Column<Outlook> => ({
    title: pace.name,
    value: (outlook) => outlook[pace.key] ?? (outlook.state === 'done' ? '' : 'never'),
    cell: (outlook) => (
      <>
        <span class={outlook[pace.key] ? undefined : 'muted'}>{verdict(outlook, pace, history)}</span>
        {outlook.deadline &&
          (outlook.deadline[pace.key] ? <Badge tone="good">in time</Badge> : <Badge tone="bad">late</Badge>)}
      </>
    ),
  });

  return (
    <>
      <UnusedFilters used={chosen?.rule?.id === route.rule ? 'rule' : undefined} line={chosen?.rule?.id} />
      {chosen && <ForecastChart history={history} outlook={chosen} />}
      <Card
        title="When each rule reaches zero"
        hint="The average pace is that of the whole history shown; the recent pace is that of its last quarter."
      >
        <Table
          id="forecast"
          rows={outlooks}
          sort="-Score"
          columns={[
            {
              title: 'Rule',
              kind: 'main',
              value: ({ rule }) => rule?.title ?? '',
              cell: ({ rule }) => (
                <Link to={{ forecast: rule?.id ?? '', rule: '' }} onClick={() => reveal('main')}>
                  {rule ? <RuleName rule={rule} /> : <b>Total</b>}
                </Link>
              ),
            },
            { title: 'Score', kind: 'number', minor: true, value: (outlook) => outlook.remaining },
            ...PACES.map(paceColumn),
            outlooks.some(({ deadline }) => deadline) && {
              title: 'Deadline',
              minor: true,
              value: ({ deadline }) => deadline?.date ?? 'none',
              cell: ({ deadline }) => deadline && day(deadline.date),
            },
          ]}
        />
      </Card>
    </>
  );
}
