import { terminalOptions } from '@nx-debt/cli';
import { renderProjectFailure, terminalText } from '@nx-debt/report';
import type { Judgement } from './judge';

/**
 * Why some projects fail the gate; undefined if they pass. It repeats no findings that the printed report lists.
 * A failure that names no project is that of the project `undefined`.
 */
export async function failureText(
  { result, options, host }: Judgement,
  isOwn: (project: string | undefined) => boolean,
  isInReport: boolean,
): Promise<string | undefined> {
  const failures = result.gate.failures.filter(({ projects }) =>
    projects.length > 0 ? projects.some(isOwn) : isOwn(undefined),
  );
  if (failures.length === 0) return undefined;
  const told = isInReport ? failures : failures.filter(({ projects }) => projects.length === 0);
  const explained = isInReport ? [] : new Set(failures.flatMap(({ projects }) => projects).filter(isOwn));
  const texts = await Promise.all(
    [...explained].map((name) => renderProjectFailure(result, name, terminalOptions(options, host))),
  );
  return [...told.map(({ reason }) => terminalText(reason)), ...texts].join('\n');
}
