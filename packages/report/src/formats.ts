// The executor's schema is generated from this table, unbundled, so it imports only types from other packages.
import type { Result } from '@nx-debt/core';
import { toJson } from './json';
import type { RenderOptions } from './render-options';

type Kind = Result['kind'];

interface ReportFormat<Of extends Kind = Kind> {
  kinds: Of[];
  /** Loads its reporter on demand, so a run pays only for the one it uses. */
  render(result: Extract<Result, { kind: Of }>, options: RenderOptions): Promise<string> | string;
  /** The report holds the result as it is, also the parts that no reader asked for. */
  whole?: boolean;
}

/** Checks that a format can render each of its kinds. `assertFormat` keeps the other kinds from it. */
const format = <Of extends Kind>(record: ReportFormat<Of>): ReportFormat => record as unknown as ReportFormat;

/** In the order of `--help`. */
export const FORMATS = {
  standard: format({
    kinds: ['check', 'compare', 'walk'],
    async render(result, options) {
      if (result.kind === 'check') return (await import('./terminal/check')).renderCheck(result, options);
      if (result.kind === 'walk') return (await import('./terminal/walk')).renderWalk(result, options);
      return (await import('./terminal/compare')).renderCompare(result, options);
    },
  }),
  filesOnly: format({
    kinds: ['check', 'compare'],
    render: async (result, options) =>
      (await import('./terminal/files-only')).renderFilesOnly(result, options),
  }),
  noMatchRules: format({
    kinds: ['check'],
    render: async (result, options) =>
      (await import('./terminal/no-match-rules')).renderNoMatchRules(result, options),
  }),
  json: format({
    kinds: ['check', 'compare', 'walk'],
    render: (result, { color }) => toJson(result, color ? 2 : 0),
    whole: true,
  }),
  markdown: format({
    kinds: ['check', 'compare', 'walk'],
    render: async (result, { heading, explains }) =>
      (await import('./markdown/markdown')).renderComment(result, heading, explains),
  }),
  tasks: format({
    kinds: ['check'],
    render: async (result, options) => (await import('./markdown/tasks')).renderTasks(result, options),
  }),
  html: format({
    kinds: ['check', 'compare', 'walk'],
    render: async (result, { page }) => (await import('./html/render-html')).renderHtml(result, page),
  }),
  sarif: format({
    kinds: ['check', 'compare'],
    render: async (result, { version }) => (await import('./ci/sarif')).renderSarif(result, version),
  }),
  gitlab: format({
    kinds: ['check', 'compare'],
    render: async (result) => (await import('./ci/gitlab')).renderGitlab(result),
  }),
  github: format({
    kinds: ['check', 'compare'],
    render: async (result) => (await import('./ci/github')).renderGithub(result),
  }),
  unix: format({
    kinds: ['check', 'compare'],
    render: async (result, options) => (await import('./ci/unix')).renderUnix(result, options),
  }),
};

export type Format = keyof typeof FORMATS;

export function formatsFor(kind: Kind): Format[] {
  return (Object.keys(FORMATS) as Format[]).filter((name) => FORMATS[name].kinds.includes(kind));
}
