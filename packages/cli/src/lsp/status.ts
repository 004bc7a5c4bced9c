/** The `nx-debt/status` notification, for a status bar. docs/editors.md describes it. */
export interface Status {
  root: string;
  /** The base's name, and the change in score against it. Absent where there is a `problem`. */
  base?: string;
  delta?: number;
  /** Why `compare` would fail; none if it would pass. Absent where there is a `problem`. */
  failures?: string[];
  problem?: string;
  /** `--no-tools` leaves some rules out of `delta` and `failures`. */
  isPartial?: boolean;
  /** Tool rules are running, and `delta` has their last result. */
  isBusy: boolean;
}
