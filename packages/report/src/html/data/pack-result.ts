import type { ChangedFinding, Check, Compare, PageDetails, Result } from '@nx-debt/core';
import { packHistory } from './pack-history';
import { packSnapshot } from './pack-snapshot';
import type { Change, ChangeEntry, PageData } from './page-data';

function packChange(compare: Compare, { hidesCode }: PageDetails): Change {
  const { base, head, before, after, delta, projects, owners, files, configChanged } = compare;
  const packEntries = (findings: ChangedFinding[]): ChangeEntry[] =>
    findings.map(({ path, line, rule, project, count, score, text, message }) => {
      return { path, line, rule, project, count, score, ...(!hidesCode && { text, message }) };
    });
  const lists = {
    added: packEntries(compare.added),
    fixed: packEntries(compare.fixed),
    movedIntoScope: packEntries(compare.movedIntoScope),
    movedOutOfScope: packEntries(compare.movedOutOfScope),
    ignored: packEntries(compare.ignored),
  };
  return { base, head, before, after, delta, projects, owners, files, configChanged, lists };
}

function packHeader(result: Check | Compare, details: PageDetails): Omit<PageData, 'revision'> {
  const { name, workspace, rules, gate, warnings, skipped, stats } = result;
  const paths = [...result.files, ...result.ignored].map(({ path }) => path);
  const uncommitted = paths.filter((path) => details.uncommitted?.has(path));
  return {
    name,
    repository: details.repository && { ...details.repository, workspace, uncommitted },
    rules,
    gate: { passed: gate.passed, reasons: gate.reasons },
    warnings,
    skipped,
    scannedFiles: stats.files,
  };
}

/** Keeps what the page shows, in a shape that stays small for long histories and large workspaces. */
export function packResult(result: Result, details: PageDetails): PageData {
  switch (result.kind) {
    case 'check':
      return {
        ...packHeader(result, details),
        revision: result.revision,
        snapshot: packSnapshot(result, details),
      };
    case 'compare':
      return { ...packHeader(result, details), revision: null, change: packChange(result, details) };
    case 'walk':
      return {
        ...packResult(result.latest, details),
        name: result.name,
        warnings: [...new Set([...result.warnings, ...result.latest.warnings])],
        history: packHistory(result),
      };
  }
}
