import type { Check, Churn, Finding } from '@nx-debt/core';
import { ownersOf } from './owners-of';
import type { PackedFinding, Snapshot } from './page-data';

/** Gives each name its index, and new names the next one. */
function indexIn(indexes: Map<string, number>, name: string): number {
  if (!indexes.has(name)) indexes.set(name, indexes.size);
  return indexes.get(name) as number;
}

export function packSnapshot(check: Check, churn?: Churn): Snapshot {
  const rules = new Map(check.rules.map(({ id }, index) => [id, index]));
  const inDebt = new Set(check.files.map(({ project }) => project));
  const projects = new Map([...inDebt].sort().map((name, index) => [name, index]));
  const hasOwners = check.files.some((file) => file.owners?.length);
  const owners = new Map(hasOwners ? check.owners.map(({ name }, index) => [name, index]) : []);
  const commits = new Map(Object.entries(churn?.commits ?? {}));

  const packFinding = ({ rule, line = 0, count, score, message }: Finding): PackedFinding =>
    message === undefined
      ? [indexIn(rules, rule), line, count, score]
      : [indexIn(rules, rule), line, count, score, message];

  return {
    score: check.score,
    ruleTotals: check.rules.map(({ count, score }) => ({ count, score })),
    files: check.files.map((file) => [
      file.path,
      indexIn(projects, file.project),
      (hasOwners ? ownersOf(file) : []).map((owner) => indexIn(owners, owner)),
      commits.get(file.path) ?? 0,
      file.findings.map(packFinding),
    ]),
    projects: [...projects.keys()],
    owners: [...owners.keys()],
    filesWithFindings: check.filesWithFindings,
    ignored: check.ignored.map(({ path, rule, line }) => ({ path, rule, line })),
    adoption: check.adoption,
    churnDays: churn?.days,
  };
}
