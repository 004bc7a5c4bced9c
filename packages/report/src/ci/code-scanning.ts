import type { Check, Compare } from '@nx-debt/core';
import { listedFindings } from '../content/findings';
import { CODE_SCANNING_RESULTS } from '../limits';

/** A SARIF report is not cut to this limit, since other readers take more. */
export function codeScanningWarning(result: Check | Compare): string | undefined {
  const count = listedFindings(result).length;
  if (count <= CODE_SCANNING_RESULTS) return undefined;
  return `GitHub code scanning keeps only ${CODE_SCANNING_RESULTS} of these ${count} results, chosen by severity. Upload fewer with --rule, --tags or --project, each part under a category of its own.`;
}
