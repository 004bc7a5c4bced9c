import type { ChangedFinding, Check, Churn, Compare, Result } from '@nx-debt/core';
import { packHistory } from './pack-history';
import { packSnapshot } from './pack-snapshot';
import type { Change, ChangeEntry, PageData } from './page-data';

function packEntries(findings: ChangedFinding[]): ChangeEntry[] {
  return findings.map(({ path, line, rule, project, count, score, text, message }) => {
    return { path, line, rule, project, count, score, text, message };
  });
}

function packChange(compare: Compare): Change {
  const { base, head, before, after, delta, projects, owners, files, configChanged } = compare;
  const lists = {
    added: packEntries(compare.added),
    fixed: packEntries(compare.fixed),
    movedIntoScope: packEntries(compare.movedIntoScope),
    movedOutOfScope: packEntries(compare.movedOutOfScope),
    ignored: packEntries(compare.ignored),
  };
  return { base, head, before, after, delta, projects, owners, files, configChanged, lists };
}

function packHeader({
  name,
  rules,
  gate,
  warnings,
  skipped,
  stats,
}: Check | Compare): Omit<PageData, 'revision'> {
  const { passed, reasons } = gate;
  return { name, rules, gate: { passed, reasons }, warnings, skipped, scannedFiles: stats.files };
}

/** Keeps what the page shows, in a shape that stays small for long histories and large workspaces. */
export function packResult(result: Result, churn?: Churn): PageData {
  switch (result.kind) {
    case 'check':
      return { ...packHeader(result), revision: result.revision, snapshot: packSnapshot(result, churn) };
    case 'compare':
      return { ...packHeader(result), revision: null, change: packChange(result) };
    case 'walk':
      return {
        ...packResult(result.latest, churn),
        name: result.name,
        warnings: [...new Set([...result.warnings, ...result.latest.warnings])],
        history: packHistory(result),
      };
  }
}
