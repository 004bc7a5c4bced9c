import type { Check, Compare, Result } from '@nx-debt/core';
import { assertFormat } from './assert-format';
import { withChosenMigrations } from './content/migrations';
import type { Format } from './formats';
import { toJson } from './json';
import type { RenderOptions } from './render-options';

/** Each reporter is loaded on demand, so a run pays only for the one it uses. */
export async function render(result: Result, format: Format, options: RenderOptions = {}): Promise<string> {
  assertFormat(result.kind, format);
  if (format === 'json') return toJson(result, options.color ? 2 : 0);
  result = withChosenMigrations(result);
  if (format === 'html') return (await import('./html/render-html')).renderHtml(result, options.page);
  if (format === 'markdown')
    return (await import('./markdown/markdown')).renderComment(result, options.heading);
  if (result.kind === 'walk') return (await import('./terminal/walk')).renderWalk(result, options);
  if (format === 'sarif') return (await import('./ci/sarif')).renderSarif(result, options.version);
  if (format === 'gitlab') return (await import('./ci/gitlab')).renderGitlab(result);
  if (format === 'github') return (await import('./ci/github')).renderGithub(result);
  if (format === 'unix') return (await import('./ci/unix')).renderUnix(result, options);
  if (format === 'filesOnly') return (await import('./terminal/files-only')).renderFilesOnly(result, options);
  if (result.kind === 'compare') return (await import('./terminal/compare')).renderCompare(result, options);
  if (format === 'standard') return (await import('./terminal/check')).renderCheck(result, options);
  return (await import('./terminal/no-match-rules')).renderNoMatchRules(result, options);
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
