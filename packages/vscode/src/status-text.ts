import { basename } from 'node:path';
import type { Status } from '@nx-debt/cli';

const signed = (value: number): string => `${value > 0 ? '+' : ''}${Number(value.toFixed(6))}`;

function describe({ base, delta = 0, failures = [], isPartial }: Status): string {
  const score = `The debt score changes by ${signed(delta)} against ${base}${isPartial ? ', without tool rules' : ''}.`;
  return [score, ...failures.map((reason) => `The gate fails: ${reason}`)].join('\n');
}

/** What the status bar says of all the workspaces in a window. `$(name)` is an icon. */
export function statusText(statuses: Status[]): { text: string; tooltip: string } {
  const lines = statuses.map((status) => {
    const line = status.problem ?? describe(status);
    return statuses.length > 1 ? `${basename(status.root)}: ${line}` : line;
  });
  const total = statuses.reduce((sum, { delta = 0 }) => sum + delta, 0);
  const isUnknown = statuses.some(({ problem }) => problem);
  const score = `Debt ${isUnknown ? '?' : signed(total)}`;
  const fails = statuses.some(({ failures }) => failures?.length);
  const text = fails ? `$(error) ${score}, gate fails` : `${isUnknown ? '$(warning) ' : ''}${score}`;
  return {
    text: statuses.some(({ isBusy }) => isBusy) ? `${text} $(sync~spin)` : text,
    tooltip: lines.join('\n'),
  };
}
