import { basename } from 'node:path';
import type { Status } from '@nx-debt/cli';

const signed = (value: number): string => `${value > 0 ? '+' : ''}${Number(value.toFixed(6))}`;

/** What the status bar says of all the workspaces in a window. `$(name)` is an icon. */
export function statusText(statuses: Status[]): { text: string; tooltip: string } {
  const lines = statuses.map(({ root, base, delta = 0, problem }) => {
    const line = problem ?? `The debt score changes by ${signed(delta)} against ${base}.`;
    return statuses.length > 1 ? `${basename(root)}: ${line}` : line;
  });
  const total = statuses.reduce((sum, { delta = 0 }) => sum + delta, 0);
  const text = statuses.some(({ problem }) => problem) ? '$(warning) Debt ?' : `Debt ${signed(total)}`;
  return {
    text: statuses.some(({ isBusy }) => isBusy) ? `${text} $(sync~spin)` : text,
    tooltip: lines.join('\n'),
  };
}
