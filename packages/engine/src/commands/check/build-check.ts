import {
  type Check,
  type Finding,
  type Gated,
  type PathTest,
  type Project,
  type RuleKind,
  type Skipped,
  type Unread,
  addTo,
  adoptionOf,
  byPosition,
  byText,
  canFailCheck,
  checkGate,
  mayFindIn,
  ownerNames,
  pathAdoptions,
  projectLookup,
  scoreOf,
  toFinding,
  totalsByCode,
  groupBy,
  worstFirst,
} from '@nx-debt/core';
import type { ScanHooks } from '../../scan/scan';
import type { Source } from '../../git/source';
import { chargedTwice } from '../../workspace/charged-twice';
import type { OwnersOf } from '../../workspace/owners';
import { projectFilter } from '../../workspace/project-filter';
import { reportHeader } from '../../workspace/report-header';
import type { Workspace } from '../../workspace/workspace';
import { scoreSource } from '../../workspace/score-source';
import { notCheckedOut } from './checked-source';

export interface CheckInput extends ScanHooks {
  source: Source;
  revision: Check['revision'];
  projects: Project[];
  ownersOf: OwnersOf;
  filter: PathTest;
  limitTop?: number;
}

/** debt-collector shows every migration, whatever rules are chosen. */
function otherMigrations({ ruleset, host }: Workspace): Pick<Check, 'otherMigrations'> {
  const { ids, tags } = ruleset.selection;
  if (host.rootIsCwd || !(ids ?? tags)) return {};
  const chosen = [...ruleset.rules.map(({ id }) => id), ...(ids ?? [])];
  const others = ruleset.metrics.filter(
    (it) => ![...it.debtRules, ...it.adoptionRules].some((id) => chosen.includes(id)),
  );
  return others.length > 0 ? { otherMigrations: others.map(({ id }) => id) } : {};
}

/** The reported rules that may have findings in files which they could not read. */
function unreadBy(
  { ruleset }: Workspace,
  kinds: RuleKind[],
  files: Skipped[],
  projectOf: (path: string) => string,
): Unread[] {
  return files.flatMap(({ path, reason }) =>
    kinds
      .flatMap((kind) => ruleset.rulesFor(path, kind))
      .filter((rule) => ruleset.reportedRule(path, rule.id) && mayFindIn(rule, path))
      .map((rule) => ({
        path,
        reason,
        rule,
        project: projectOf(path),
        scope: ruleset.scopeOf(path),
        count: 0,
        score: 0,
      })),
  );
}

export async function buildCheck(workspace: Workspace, input: CheckInput): Promise<Check> {
  const { ruleset, host } = workspace;
  const projectOf = projectLookup(input.projects);
  const tests = [host.selects, projectFilter(workspace.options)].filter((test) => test !== undefined);
  const isSelected = (project: string): boolean => tests.every((test) => test(project));
  const filter: PathTest =
    tests.length > 0 ? (path) => input.filter(path) && isSelected(projectOf(path)) : input.filter;
  const { matches, skipped, stats } = await scoreSource(workspace, input.source, filter, input);

  const [counts, ruleScores, projectScores, ownerScores] = [
    new Map<string, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
  ];
  const files: Check['files'] = [];
  const ignored: Check['ignored'] = [];
  const gated: Gated[] = [];
  const withCode: Finding[] = [];
  const fixable = new Map<string, number>();
  const isGated = canFailCheck(ruleset.scopes);
  for (const path of [...matches.keys()].sort(byText)) {
    const [scope, project] = [ruleset.scopeOf(path), projectOf(path)];
    const findings: Finding[] = [];
    for (const match of matches.get(path) ?? []) {
      if (!match.ignored) addTo(counts, match.rule, match.count);
      const rule = ruleset.reportedRule(path, match.rule);
      if (!rule) continue;
      const finding = toFinding(match, rule);
      if (match.ignored) {
        ignored.push({ path, ...finding });
        continue;
      }
      findings.push(finding);
      if (finding.fixable) addTo(fixable, rule.id, 1);
      if (finding.code !== undefined) withCode.push(finding);
      addTo(ruleScores, rule.id, finding.score);
      if (isGated) gated.push({ path, project, rule, scope, count: finding.count, score: finding.score });
    }
    if (findings.length === 0) continue;
    const [score, owners] = [scoreOf(findings), input.ownersOf(path)];
    addTo(projectScores, project, score);
    for (const owner of ownerNames(owners)) addTo(ownerScores, owner, score);
    files.push({ path, project, ...(owners && { owners }), score, findings: findings.sort(byPosition) });
  }
  if (ruleset.metrics.length > 0) {
    const adoptionsOf = pathAdoptions(ruleset);
    for (const path of input.source.entries.keys())
      for (const id of adoptionsOf(path)) if (filter(path)) addTo(counts, id, 1);
  }

  const twice = withCode.length > 0 && chargedTwice(files.map(({ findings }) => findings));
  if (twice) workspace.warn(twice);

  const absent = (isGated && input.source.isWorkTree ? notCheckedOut(workspace) : [])
    .filter(filter)
    .map((path) => ({ path, reason: 'it is not checked out' }));
  // A tool reads a large file for itself, but not one that is absent.
  const unread = [
    ...unreadBy(workspace, ['file'], skipped, projectOf),
    ...unreadBy(workspace, ['file', 'tree'], absent, projectOf),
  ];

  const coded = groupBy(withCode, ({ rule }) => rule);
  return {
    ...reportHeader(workspace, 'check'),
    revision: input.revision,
    score: scoreOf(files),
    rules: ruleset.rules.map(({ id, info }) => ({
      ...info,
      count: counts.get(id) ?? 0,
      score: ruleScores.get(id) ?? 0,
      ...(fixable.has(id) && { fixable: fixable.get(id) }),
      ...(coded.has(id) && { codes: totalsByCode(coded.get(id) ?? []) }),
    })),
    projects: input.projects
      .filter(({ name }) => isSelected(name))
      .map((it) => ({ ...it, score: projectScores.get(it.name) ?? 0 })),
    owners: worstFirst(ownerScores),
    files: files.sort((a, b) => b.score - a.score).slice(0, input.limitTop),
    filesWithFindings: files.length,
    ignored,
    adoption: adoptionOf(ruleset.metrics, counts),
    ...otherMigrations(workspace),
    skipped,
    gate: checkGate(gated, ruleset.scopes, new Date().toISOString().slice(0, 10), unread),
    stats,
  };
}
