import { type Check, type Compare, DebtError, type Fix, type Result } from '@nx-debt/core';
import { FORMATS, type Format, formatsFor } from './formats';
import { toJson } from './json';
import type { RenderOptions } from './render-options';

export function assertFormat(kind: Result['kind'], name: string): asserts name is Format {
  const known: string[] = formatsFor(kind);
  if (known.includes(name)) return;
  throw new DebtError(
    `A ${kind} report has no format ${JSON.stringify(name)}. Use one of: ${known.join(', ')}.`,
  );
}

/** The result without the migrations that have nothing to do with the rules that were asked for. */
function withChosenMigrations(result: Result): Result {
  if (result.kind === 'compare') return result;
  const others = (result.kind === 'walk' ? result.latest : result).otherMigrations;
  if (!others) return result;
  const narrow = <T extends Pick<Check, 'adoption'>>(holder: T): T => ({
    ...holder,
    adoption: holder.adoption.filter(({ id }) => !others.includes(id)),
  });
  if (result.kind === 'check') return narrow(result);
  return { ...result, latest: narrow(result.latest), revisions: result.revisions.map(narrow) };
}

export async function render(result: Result, format: Format, options: RenderOptions = {}): Promise<string> {
  assertFormat(result.kind, format);
  const chosen = FORMATS[format];
  return chosen.render(chosen.whole ? result : withChosenMigrations(result), options);
}

/** The Markdown report within the size of a GitHub Actions step summary. */
export async function renderStepSummary(result: Check | Compare): Promise<string> {
  return (await import('./markdown/markdown')).renderSummary(withChosenMigrations(result));
}

/** What the failed Nx task of one project shows. */
export async function renderProjectFailure(
  result: Check | Compare,
  project: string,
  options: RenderOptions = {},
): Promise<string> {
  return (await import('./terminal/project-failure')).renderFailure(result, project, options);
}

/** Why a coding assistant may not stop yet. `root` is the workspace's folder. */
export async function renderForAssistant(result: Compare, root: string): Promise<string> {
  return (await import('./assistant')).renderBlock(result, root);
}

export async function renderFix(
  result: Fix,
  format: 'standard' | 'json',
  options: RenderOptions = {},
): Promise<string> {
  if (format === 'json') return toJson(result, options.color ? 2 : 0);
  return (await import('./terminal/fix')).renderFix(result, options);
}
