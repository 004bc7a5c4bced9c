import { terminalOptions } from '@nx-debt/cli';
import type { GateFailure } from '@nx-debt/core';
import { renderProjectFailure, terminalText } from '@nx-debt/report';
import type { Judgement } from './judge';

/** Whether a task answers for a project. A failure that names no project is that of the project `undefined`. */
export type IsOwn = (project: string | undefined) => boolean;

export const failuresOf = ({ result }: Judgement, isOwn: IsOwn): GateFailure[] =>
  result.gate.failures.filter(({ projects }) =>
    projects.length > 0 ? projects.some(isOwn) : isOwn(undefined),
  );

/** Why some projects fail the gate; undefined if they pass. It repeats no findings that the printed report lists. */
export async function failureText(
  judgement: Judgement,
  isOwn: IsOwn,
  isInReport: boolean,
): Promise<string | undefined> {
  const { result, options, host } = judgement;
  const failures = failuresOf(judgement, isOwn);
  if (failures.length === 0) return undefined;
  const told = isInReport ? failures : failures.filter(({ projects }) => projects.length === 0);
  const explained = isInReport ? [] : new Set(failures.flatMap(({ projects }) => projects).filter(isOwn));
  const texts = await Promise.all(
    [...explained].map((name) => renderProjectFailure(result, name, terminalOptions(options, host))),
  );
  return [...told.map(({ reason }) => terminalText(reason)), ...texts].join('\n');
}
