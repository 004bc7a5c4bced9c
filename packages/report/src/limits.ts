// What GitHub accepts. docs/limits.md says what is cut at each limit.

/** The limit is in characters; counting bytes stays under it however they are counted. `ci` adds a last line. */
export const COMMENT_BYTES = 65_536 - 256;
export const STEP_SUMMARY_BYTES = 1024 * 1024;
export const ANNOTATIONS_PER_LEVEL = 10;
export const SARIF_RESULTS = 25_000;
/** Of the results that it accepts, code scanning stores this many. */
export const CODE_SCANNING_RESULTS = 5000;
export const SARIF_GZIPPED_BYTES = 10_000_000;
export const SARIF_TAGS = 20;
export const SARIF_TEXT_LENGTH = 1024;
