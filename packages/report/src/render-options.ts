import type { PageDetails } from '@nx-debt/core';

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
  page?: PageDetails;
  /** The version of nx-debt, for SARIF. */
  version?: string;
}
