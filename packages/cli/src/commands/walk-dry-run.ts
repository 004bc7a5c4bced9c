import { listRevisions } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';
import { createHost } from '../host';
import { type ReportOptions, formatOf } from '../report-options';
import { print } from '../terminal/print';

export async function walkDryRun(options: ReportOptions): Promise<void> {
  const revisions = await listRevisions(options, createHost({ rootIsCwd: true }));
  if (formatOf(options) === 'json') return print(`${JSON.stringify(revisions, null, 2)}\n`);
  const width = revisions.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const lines = revisions.map(
    ({ hash, date, name, subject }) =>
      `${hash.slice(0, 8)}  ${date.slice(0, 10)}  ${name.padEnd(width)}  ${subject}\n`,
  );
  return print(terminalText(lines.join('')));
}
