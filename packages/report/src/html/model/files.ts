import type { RuleInfo } from '@nx-debt/core';
import type { Snapshot } from '../data/page-data';
import { type Counts, countsOf } from './counts';
import type { Route } from './route';
import { searchFor } from './search';

interface FindingRow {
  rule: RuleInfo;
  line: number;
  count: number;
  score: number;
  /** Its line of code, if the page has it. */
  source?: string;
  message?: string;
  code?: string;
}

export interface FileRow extends Counts {
  path: string;
  project: string;
  owners: string[];
  commits: number;
  findings: FindingRow[];
  score: number;
}

function withFindings(
  file: Omit<FileRow, 'findings' | 'score' | keyof Counts>,
  findings: FindingRow[],
): FileRow {
  const { path, project, owners, commits } = file;
  const { count, linesOver, amount } = countsOf(findings);
  const score = findings.reduce((sum, finding) => sum + finding.score, 0);
  return { path, project, owners, commits, findings, count, linesOver, amount, score };
}

export function unpackFiles(snapshot: Snapshot, rules: RuleInfo[]): FileRow[] {
  return snapshot.files.map(([path, project, owners, commits, findings]) =>
    withFindings(
      {
        path,
        project: snapshot.projects[project] as string,
        owners: owners.map((owner) => snapshot.owners[owner] as string),
        commits,
      },
      findings.map(([rule, line, count, score, source, message = 0, code = 0]) => {
        return {
          rule: rules[rule] as RuleInfo,
          line,
          count,
          score,
          source: snapshot.texts[source],
          message: snapshot.texts[message],
          code: snapshot.texts[code],
        };
      }),
    ),
  );
}

export function rulePasses(rule: RuleInfo, route: Route): boolean {
  return (!route.rule || rule.id === route.rule) && (!route.tag || rule.tags.includes(route.tag));
}

/** The files that pass the filters, each with only the findings that pass, and scored by those. */
export function filterFiles(files: FileRow[], route: Route): FileRow[] {
  const { project, owner, folder } = route;
  const matches = searchFor(route.q);
  return files.flatMap((file) => {
    if (project && file.project !== project) return [];
    if (owner && !file.owners.includes(owner)) return [];
    if (folder && !file.path.startsWith(`${folder}/`)) return [];
    const findings = file.findings.filter(
      ({ rule, source, message, code }) =>
        rulePasses(rule, route) && matches(file.path, rule.id, rule.title, source, message, code),
    );
    if (findings.length === 0) return [];
    return findings.length === file.findings.length ? file : withFindings(file, findings);
  });
}

/** Debt costs most where people work, so each recent commit counts the score once more. */
export function priority({ score, commits }: FileRow): number {
  return score * (1 + commits);
}

/** The rule that costs the file the most. */
export function mainRule({ findings }: FileRow): RuleInfo | undefined {
  const scores = new Map<RuleInfo, number>();
  for (const { rule, score } of findings) scores.set(rule, (scores.get(rule) ?? 0) + score);
  return [...scores].sort((a, b) => b[1] - a[1])[0]?.[0];
}
