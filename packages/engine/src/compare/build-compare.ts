import {
  type ChangedFile,
  type ChangedFinding,
  type Compare,
  type Gated,
  type Match,
  type Version,
  addTo,
  byText,
  ownerNames,
  round,
  scoreOf,
} from '@nx-debt/core';
import type { Attribution } from './attribute';
import type { Table } from './fill-table';
import type { FindingLists } from './list-changes';

type Totals = Pick<Compare, 'before' | 'after' | 'delta' | 'rules' | 'projects' | 'owners' | 'files'>;

export function toGated({ ruleset, projectOf }: Attribution, path: string, matches: Match[]): Gated[] {
  return matches.flatMap(({ rule: id, count, ignored }) => {
    const rule = ignored ? undefined : ruleset.reportedRule(path, id);
    return rule
      ? {
          path,
          project: projectOf(path),
          rule,
          scope: ruleset.scopeOf(path),
          count,
          score: round(count * rule.info.debtScore),
        }
      : [];
  });
}

export const gatedIn = (attribution: Attribution, version: Version | undefined): Gated[] =>
  version && attribution.filter(version.path) ? toGated(attribution, version.path, version.matches) : [];

function totalsBy(
  findings: ChangedFinding[],
  key: 'rule' | 'project',
  value: 'count' | 'score',
): Map<string, number> {
  const totals = new Map<string, number>();
  for (const finding of findings) addTo(totals, finding[key], finding[value]);
  return totals;
}

function changesBy(
  before: Gated[],
  after: Gated[],
  names: Iterable<string>,
  namesOf: (finding: Gated) => string[],
): Compare['owners'] {
  const [was, is] = [before, after].map((findings) => {
    const scores = new Map<string, number>();
    for (const finding of findings) for (const name of namesOf(finding)) addTo(scores, name, finding.score);
    return (name: string): number => scores.get(name) ?? 0;
  }) as [(name: string) => number, (name: string) => number];
  return [...new Set(names)]
    .sort(byText)
    .map((name) => ({ name, before: was(name), after: is(name), delta: round(is(name) - was(name)) }));
}

export function buildTotals(
  attribution: Attribution,
  { today, changedPaths: changed }: Table,
  { added, fixed }: Pick<FindingLists, 'added' | 'fixed'>,
): Totals {
  const { ruleset, projectOf, ownersOf, filter } = attribution;
  const isShown = (version?: Version): version is Version =>
    version !== undefined &&
    changed.has(version.path) &&
    filter(version.path) &&
    (ruleset.covers(version.path) || version.matches.length > 0);
  const shown = today.files.filter(({ before, after }) => isShown(before) || isShown(after));
  const paths = shown.flatMap(({ before, after }) => [before, after].filter(isShown).map(({ path }) => path));
  const owners = new Map(paths.map((path) => [path, ownerNames(ownersOf(path))]));
  const [before, after] = [
    shown.flatMap((it) => gatedIn(attribution, it.before)),
    shown.flatMap((it) => gatedIn(attribution, it.after)),
  ];

  const counts = { added: totalsBy(added, 'rule', 'count'), fixed: totalsBy(fixed, 'rule', 'count') };
  const scores = { added: totalsBy(added, 'project', 'score'), fixed: totalsBy(fixed, 'project', 'score') };

  return {
    before: scoreOf(before),
    after: scoreOf(after),
    delta: round(scoreOf(after) - scoreOf(before)),
    rules: ruleset.rules.map(({ id, info }) => ({
      ...info,
      added: counts.added.get(id) ?? 0,
      fixed: counts.fixed.get(id) ?? 0,
    })),
    projects: changesBy(
      before,
      after,
      [...paths.map(projectOf), ...fixed.map(({ project }) => project)],
      ({ project }) => [project],
    ).map((it) => ({
      ...it,
      added: scores.added.get(it.name) ?? 0,
      fixed: scores.fixed.get(it.name) ?? 0,
    })),
    owners: changesBy(before, after, [...owners.values()].flat(), ({ path }) => owners.get(path) ?? []),
    files: shown.map((file) => describeFile(attribution, file)).sort((a, b) => byText(a.path, b.path)),
  };
}

function describeFile(attribution: Attribution, { before, after }: ChangedFile): Compare['files'][number] {
  const { path } = (after ?? before) as Version;
  const owners = attribution.ownersOf(path);
  const project = attribution.projectOf(path);
  const previousPath = before?.path ?? path;
  const previousProject = attribution.projectOf(previousPath);
  const previousOwners = attribution.ownersOf(previousPath);
  const isRenamed = previousPath !== path;
  return {
    path,
    ...(isRenamed && { previousPath }),
    status: !before ? 'created' : !after ? 'deleted' : isRenamed ? 'renamed' : 'changed',
    project,
    ...(owners && { owners }),
    ...(previousProject !== project && { previousProject }),
    ...(String(previousOwners ?? []) !== String(owners ?? []) && { previousOwners: previousOwners ?? [] }),
    before: scoreOf(gatedIn(attribution, before)),
    after: scoreOf(gatedIn(attribution, after)),
  };
}
