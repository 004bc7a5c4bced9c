import type { Finding, PageDetails } from '@nx-debt/core';

export interface RenderOptions {
  color?: boolean;
  /** The terminal's width; 80 by default. */
  columns?: number;
  /** Goes before paths in terminal output, so that they open from the user's folder: '../../'. */
  pathPrefix?: string;
  /** The user's folder, if it lies inside the workspace. Paths then take the shortest way from there. */
  folder?: string;
  /** The user asked for this many files, so all of the result's files are listed. */
  limitTop?: number;
  /** Lifts the terminal report's own cuts. */
  all?: boolean;
  /** A heading above the Markdown report's own. */
  heading?: string;
  /** The ids of the rules that the user asked for. A check says how to fix those. */
  explains?: string[];
  /** The codes of a tool that the user asked for, which the commands in a task repeat. */
  codes?: string[];
  /** A line of a file, which a task quotes. */
  lineAt?(this: void, path: string, line: number): string | undefined;
  /** For a task: why `fix` leaves a fixable finding, if it does. */
  whyLeft?(this: void, finding: Finding): string | undefined;
  page?: PageDetails;
  /** The version of nx-debt, for SARIF. */
  version?: string;
}
