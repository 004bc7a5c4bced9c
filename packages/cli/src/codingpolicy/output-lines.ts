import type { ScanResult } from '@nx-debt/policy';

// Scripts read these lines, so their wording is fixed, "1 times" included, and they have no colour.

export function scanLines({ rule, ruleText, fixText, findings, elapsedMs }: ScanResult): string[] {
  const heading = (outcome: string): string => `Scan for ${ruleText} ${outcome} (elapsed ${elapsedMs}ms)`;
  if (findings.length === 0) return [heading('passed')];
  return [
    heading(`${rule.severity === 'error' ? 'violated' : 'warned'} ${findings.length} times`),
    ...findings.map(({ file, text }) => `${file} ${text}`),
    ...(fixText ? [`How to solve: ${fixText}`] : []),
  ];
}

export function summaryLine(errors: number, warnings: number): string {
  if (errors > 0)
    return `CodingPolicy check failed with ${errors} Errors${warnings > 0 ? ` and ${warnings} Warnings` : ''}`;
  if (warnings > 0) return `CodingPolicy check completed without Errors but we have ${warnings} Warnings`;
  return 'CodingPolicy check completed without Errors or Warnings - well done';
}
