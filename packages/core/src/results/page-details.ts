/** How many commits touched each path in the `days` before the report's revision. */
export interface Churn {
  days: number;
  commits: Record<string, number>;
}

/** Where a repository can be browsed. `url` holds no user, password or token. */
export interface CodeHost {
  kind: 'GitHub' | 'GitLab';
  url: string;
}

/** What the dashboard shows beside a result. It is read only when a page is made. */
export interface PageDetails {
  repository?: { name: string; host?: CodeHost };
  churn?: Churn;
  /** The files that are not as the report's commit has them. */
  uncommitted?: Set<string>;
  /** The team wants no source code in the page. */
  hidesCode?: boolean;
  /** The lines that hold findings, by path and line number. */
  sources?: Map<string, Map<number, string>>;
  /** By project: the lines of its scanned files, and how many projects depend on it. */
  lines?: Map<string, number>;
  dependents?: Map<string, number>;
}
