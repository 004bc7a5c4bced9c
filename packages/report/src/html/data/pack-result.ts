import type { Check, Compare, HiddenCause, PageDetails, Result, RuleInfo } from '@nx-debt/core';
import { acceptedIn } from '../../content/accepted';
import { ruleLookup } from '../../content/findings';
import { HIDDEN_CAUSES, hiddenIn } from '../../content/hidden';
import { packHistory } from './pack-history';
import { packSnapshot } from './pack-snapshot';
import type { Change, ChangeEntry, PageData } from './page-data';

function packChange(compare: Compare, { hidesCode }: PageDetails): Change {
  const { base, head, before, after, delta, projects, owners, files } = compare;
  const { configChanged, toolSettingsChanged, switchedOn } = compare;
  const packEntries = (findings: ChangeEntry[]): ChangeEntry[] =>
    findings.map(
      ({ path, line, rule, project, count, score, text, message, code, isNew, hasReason, reason }) => {
        return {
          path,
          line,
          rule,
          project,
          count,
          score,
          code,
          isNew,
          hasReason,
          reason,
          ...(!hidesCode && { text, message }),
        };
      },
    );
  const hidden = hiddenIn(compare);
  const byCause = HIDDEN_CAUSES.map((cause) => [
    cause,
    packEntries(hidden.filter((it) => it.cause === cause)),
  ]);
  const lists = {
    added: packEntries(compare.added),
    accepted: packEntries(acceptedIn(compare)),
    fixed: packEntries(compare.fixed),
    movedIntoScope: packEntries(compare.movedIntoScope),
    ...(Object.fromEntries(byCause) as Record<HiddenCause, ChangeEntry[]>),
  };
  const edits = { configChanged, toolSettingsChanged, switchedOn };
  return { base, head, before, after, delta, projects, owners, files, ...edits, lists };
}

/** A hidden finding may be of a rule that the change took out of the config. */
function rulesOf(compare: Compare): RuleInfo[] {
  const ids = [
    ...compare.rules.map(({ id }) => id),
    ...[...acceptedIn(compare), ...hiddenIn(compare)].map(({ rule }) => rule),
  ];
  return [...new Set(ids)].map(ruleLookup(compare));
}

function packHeader(result: Check | Compare, details: PageDetails): Omit<PageData, 'revision'> {
  const { name, workspace, rules, gate, warnings, skipped, stats } = result;
  const unscored = result.kind === 'check' ? result.ignored : hiddenIn(result);
  const paths = [...result.files, ...unscored].map(({ path }) => path);
  const uncommitted = paths.filter((path) => details.uncommitted?.has(path));
  return {
    name,
    repository: details.repository && { ...details.repository, workspace, uncommitted },
    rules,
    gate: { passed: gate.passed, failures: gate.failures },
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
      return {
        ...packHeader(result, details),
        rules: rulesOf(result),
        revision: null,
        change: packChange(result, details),
      };
    case 'walk':
      return {
        ...packResult(result.latest, details),
        name: result.name,
        warnings: [...new Set([...result.warnings, ...result.latest.warnings])],
        history: packHistory(result),
      };
  }
}
