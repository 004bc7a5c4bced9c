import {
  type Change,
  type ChangedFile,
  type ChangedFinding,
  type Compare,
  type Gated,
  type Match,
  type Outcome,
  type Rule,
  type Ruleset,
  type Version,
  addTo,
  byPosition,
  byText,
  ownerNames,
  round,
  scoreOf,
  sum,
  toFinding,
} from '@nx-debt/core';
import type { OwnersOf } from '../workspace/owners';

export interface Attribution {
  ruleset: Ruleset;
  projectOf(path: string): string;
  ownersOf: OwnersOf;
  /** Whether the report covers the path. */
  filter(path: string): boolean;
}

type Totals = Pick<
  Compare,
  'before' | 'after' | 'delta' | 'rules' | 'projects' | 'owners' | 'files' | Outcome
>;

const MAX_TEXT = 200;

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

/** A finding that was fixed in a moved file is to the credit of the project that the file is in now. */
function toChanged(
  { ruleset, projectOf }: Attribution,
  files: ChangedFile[],
  { spot, count }: Change,
): ChangedFinding {
  const { path, match, at } = spot;
  const finding = toFinding({ ...match, count }, ruleset.reportedRule(path, match.rule) as Rule);
  const project = projectOf(files[spot.file]?.after?.path ?? path);
  return { path, project, ...finding, ...(at && { text: excerpt(at.text, at.column) }) };
}

/** A long line is shown from just before the match. */
function excerpt(line: string, column: number): string {
  const start = column > MAX_TEXT * 0.75 && line.length > MAX_TEXT ? column - MAX_TEXT / 4 : 0;
  return line
    .slice(start, start + 2 * MAX_TEXT)
    .trim()
    .slice(0, MAX_TEXT);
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

export function buildTotals(attribution: Attribution, files: ChangedFile[], changes: Change[]): Totals {
  const { ruleset, projectOf, ownersOf, filter } = attribution;
  const isShown = (version?: Version): version is Version =>
    version !== undefined &&
    filter(version.path) &&
    (ruleset.covers(version.path) || version.matches.length > 0);
  const shown = files.filter(({ before, after }) => isShown(before) || isShown(after));
  const paths = shown.flatMap(({ before, after }) => [before, after].filter(isShown).map(({ path }) => path));
  const owners = new Map(paths.map((path) => [path, ownerNames(ownersOf(path))]));
  const [before, after] = [
    shown.flatMap((it) => gatedIn(attribution, it.before)),
    shown.flatMap((it) => gatedIn(attribution, it.after)),
  ];

  const listed = (outcome: Outcome): ChangedFinding[] =>
    changes
      .filter((change) => change.outcome === outcome && filter(change.spot.path))
      .map((change) => toChanged(attribution, files, change))
      .sort((a, b) => byText(a.path, b.path) || byPosition(a, b));
  const [added, fixed] = [listed('added'), listed('fixed')];
  const countOf = (findings: ChangedFinding[], id: string): number =>
    sum(findings, ({ rule, count }) => (rule === id ? count : 0));
  const scoreIn = (findings: ChangedFinding[], name: string): number =>
    sum(findings, ({ project, score }) => (project === name ? score : 0));

  return {
    before: scoreOf(before),
    after: scoreOf(after),
    delta: round(scoreOf(after) - scoreOf(before)),
    rules: ruleset.rules.map(({ id, info }) => ({
      ...info,
      added: countOf(added, id),
      fixed: countOf(fixed, id),
    })),
    projects: changesBy(
      before,
      after,
      [...paths.map(projectOf), ...fixed.map(({ project }) => project)],
      ({ project }) => [project],
    ).map((it) => ({
      ...it,
      added: scoreIn(added, it.name),
      fixed: scoreIn(fixed, it.name),
    })),
    owners: changesBy(before, after, [...owners.values()].flat(), ({ path }) => owners.get(path) ?? []),
    files: shown.map((file) => describeFile(attribution, file)).sort((a, b) => byText(a.path, b.path)),
    added,
    fixed,
    movedIntoScope: listed('movedIntoScope'),
    movedOutOfScope: listed('movedOutOfScope'),
    ignored: listed('ignored'),
  };
}

function describeFile(attribution: Attribution, { before, after }: ChangedFile): Compare['files'][number] {
  const { path } = (after ?? before) as Version;
  const owners = attribution.ownersOf(path);
  const isRenamed = before !== undefined && before.path !== path;
  return {
    path,
    ...(isRenamed && { previousPath: before.path }),
    status: !before ? 'created' : !after ? 'deleted' : isRenamed ? 'renamed' : 'changed',
    project: attribution.projectOf(path),
    ...(owners && { owners }),
    before: scoreOf(gatedIn(attribution, before)),
    after: scoreOf(gatedIn(attribution, after)),
  };
}
