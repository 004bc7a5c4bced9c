import type { Check, Finding, PageDetails } from '@nx-debt/core';
import { ownersOf } from './owners-of';
import type { PackedFinding, Snapshot } from './page-data';

/** Gives each name its index, and new names the next one. */
function indexIn(indexes: Map<string, number>, name: string): number {
  if (!indexes.has(name)) indexes.set(name, indexes.size);
  return indexes.get(name) as number;
}

export function packSnapshot(check: Check, details: PageDetails): Snapshot {
  const { churn, hidesCode } = details;
  const rules = new Map(check.rules.map(({ id }, index) => [id, index]));
  const inDebt = new Set(check.files.map(({ project }) => project));
  const projects = new Map([...inDebt].sort().map((name, index) => [name, index]));
  const hasOwners = check.files.some((file) => file.owners?.length);
  const owners = new Map(hasOwners ? check.owners.map(({ name }, index) => [name, index]) : []);
  const commits = new Map(Object.entries(churn?.commits ?? {}));
  const texts = new Map([['', 0]]);

  function packFinding(
    path: string,
    { rule, line = 0, count, score, message, code }: Finding,
  ): PackedFinding {
    const source = indexIn(texts, details.sources?.get(path)?.get(line) ?? '');
    const packed: PackedFinding = [indexIn(rules, rule), line, count, score, source];
    // A message may quote the code, and that of a policy rule is the code.
    if ((message ?? code) !== undefined)
      packed.push(indexIn(texts, (!hidesCode && message) || ''), indexIn(texts, code ?? ''));
    return packed;
  }

  return {
    score: check.score,
    ruleTotals: check.rules.map(({ count, score }) => ({ count, score })),
    files: check.files.map((file) => [
      file.path,
      indexIn(projects, file.project),
      (hasOwners ? ownersOf(file) : []).map((owner) => indexIn(owners, owner)),
      commits.get(file.path) ?? 0,
      file.findings.map((finding) => packFinding(file.path, finding)),
    ]),
    projects: [...projects.keys()],
    projectTotals: check.projects
      .map(({ name, score, dependents = details.dependents?.get(name) }) => {
        return { name, score, dependents, lines: details.lines && (details.lines.get(name) ?? 0) };
      })
      .filter(({ score, lines }) => score > 0 || lines !== 0),
    owners: [...owners.keys()],
    texts: [...texts.keys()],
    filesWithFindings: check.filesWithFindings,
    ignored: check.ignored.map(({ path, rule, line }) => ({ path, rule, line })),
    adoption: check.adoption,
    churnDays: churn?.days,
  };
}
