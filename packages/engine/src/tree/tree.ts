import type { Source } from '../source/source';

export interface CheckOutOptions {
  /** Files that are to be today's, whatever the revision has. */
  todays?: string[];
}

/** One revision of the workspace, for rules that read more than one file. */
export interface Tree {
  source: Source;
  /** Returns a folder that holds it: the workspace root if that will do, or else a temporary copy. */
  checkOut(this: void, options?: CheckOutOptions): Promise<string>;
}
