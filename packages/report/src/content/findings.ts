import {
  type ChangedFinding,
  type Check,
  type Compare,
  type Result,
  type RuleInfo,
  type Severity,
  groupBy,
  scoreOf,
} from '@nx-debt/core';
import { acceptedIn } from './accepted';
import { hiddenIn } from './hidden';
import { countOf } from './numbers';

export interface RuleGroup {
  rule: RuleInfo;
  score: number;
  /** One entry for each line: findings that share a line are summed. */
  findings: ChangedFinding[];
}

const SEVERITY_RANK: Record<Severity, number> = { info: 0, warning: 1, error: 2, blocker: 3 };

export function ruleLookup({ rules }: Result): (id: string) => RuleInfo {
  const byId = new Map<string, RuleInfo>(rules.map((rule) => [rule.id, rule]));
  return (id) => byId.get(id) ?? { id, title: id, debtScore: 0, severity: 'warning', tags: [] };
}

/** What a result asks someone to fix: every finding of a check, the added ones of a compare. */
export function openFindings(result: Check | Compare, onlyProject?: string): ChangedFinding[] {
  const isWanted = ({ project }: { project: string }): boolean => project === (onlyProject ?? project);
  if (result.kind === 'compare') return result.added.filter(isWanted);
  return result.files
    .filter(isWanted)
    .flatMap(({ path, project, findings }) => findings.map((finding) => ({ ...finding, path, project })));
}

/** What the formats for code hosts list. */
export const listedFindings = (result: Check | Compare): ChangedFinding[] => [
  ...openFindings(result),
  ...acceptedIn(result),
  ...hiddenIn(result),
];

/** Failing the gate outranks any severity. */
function urgencyIn(result: Check | Compare): (finding: ChangedFinding) => number {
  const ruleOf = ruleLookup(result);
  const failing = new Set(
    result.gate.failures.flatMap(({ rules, projects }) =>
      rules.flatMap((rule) => projects.map((project) => `${rule}\0${project}`)),
    ),
  );
  return ({ rule, project }) =>
    (failing.has(`${rule}\0${project}`) ? 4 : 0) + SEVERITY_RANK[ruleOf(rule).severity];
}

/** The order in which findings survive a cut. */
export function worstFirst(result: Check | Compare, findings: ChangedFinding[]): ChangedFinding[] {
  const urgencyOf = urgencyIn(result);
  return findings
    .map((finding) => ({ finding, urgency: urgencyOf(finding) }))
    .sort((a, b) => b.urgency - a.urgency || b.finding.score - a.finding.score)
    .map(({ finding }) => finding);
}

function onePerLine(findings: ChangedFinding[]): ChangedFinding[] {
  const lines = groupBy(findings, ({ path, line, code, message }) => `${path}\0${line}\0${code}\0${message}`);
  return [...lines.values()].map((same) => ({
    ...(same[0] as ChangedFinding),
    count: countOf(same),
    score: scoreOf(same),
  }));
}

/** Worst rule first. */
export function groupByRule(result: Check | Compare, findings: ChangedFinding[]): RuleGroup[] {
  const ruleOf = ruleLookup(result);
  const urgencyOf = urgencyIn(result);
  const urgency = ({ findings: [worst] }: RuleGroup): number => (worst ? urgencyOf(worst) : 0);
  return [...groupBy(worstFirst(result, findings), ({ rule }) => rule)]
    .map(([id, group]) => ({ rule: ruleOf(id), score: scoreOf(group), findings: onePerLine(group) }))
    .sort((a, b) => urgency(b) - urgency(a) || b.score - a.score);
}

/** A check's findings of blockers. They have no score, so every ranking would leave them out. */
export function blockersIn(result: Check): RuleGroup[] {
  const ids = result.gate.failures.flatMap(({ kind, rules }) => (kind === 'blocker' ? rules : []));
  const findings = ids.length > 0 ? openFindings(result).filter(({ rule }) => ids.includes(rule)) : [];
  return groupByRule(result, findings);
}

export const placeOf = (path: string, line?: number): string =>
  line === undefined ? path : `${path}:${line}`;
