import { statSync } from 'node:fs';
import { DebtError, sum, toList } from '@nx-debt/core';
import { POLICY_FILE, type ScanResult, loadPolicy, runRules, shown } from '@nx-debt/policy';

/** The file that a folder stands for. */
export const filename: string = POLICY_FILE;

export interface CodingPolicyOptions {
  /** The folder that the rules look at. Default: the working directory. */
  root?: string;
  /** Gets each line of the report. */
  log?(message: string): void;
  /** Gets each step: `load` for a policy file, `run` for a rule, `read` and `parse` for a source file. */
  verbose?(file: string, action: string, message: string): void;
  /** Gets each finding of severity `error`. `action` is the name of its rule. */
  error?(file: string, action: string, message: string, fix: string | undefined): void;
}

export interface CodingPolicyResult {
  passed: boolean;
  /** How many findings the rules of severity `error` have. */
  errors: number;
  warnings: number;
}

// Scripts read these lines, so their wording is fixed, "1 times" included, and they have no colour.

function scanLines({ rule, ruleText, fixText, findings, elapsedMs }: ScanResult): string[] {
  const heading = (outcome: string): string => `Scan for ${ruleText} ${outcome} (elapsed ${elapsedMs}ms)`;
  if (findings.length === 0) return [heading('passed')];
  return [
    heading(`${rule.severity === 'error' ? 'violated' : 'warned'} ${findings.length} times`),
    ...findings.map(({ file, text }) => `${file} ${text}`),
    ...(fixText ? [`How to solve: ${fixText}`] : []),
  ];
}

function summaryLine(errors: number, warnings: number): string {
  if (errors > 0)
    return `CodingPolicy check failed with ${errors} Errors${warnings > 0 ? ` and ${warnings} Warnings` : ''}`;
  if (warnings > 0) return `CodingPolicy check completed without Errors but we have ${warnings} Warnings`;
  return 'CodingPolicy check completed without Errors or Warnings - well done';
}

/** Runs policy files, or the folders that hold them. Throws on bad input; findings are only reported. */
export function codingPolicy(
  files: string | string[] = [],
  options: CodingPolicyOptions = {},
): CodingPolicyResult {
  const root = options.root || '.';
  const paths = toList(files);
  const { rules, policyFiles } = loadPolicy(paths.length > 0 ? paths : ['.']);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new DebtError(`The root, ${root}, is not a folder. Give its path from the working directory.`);
  for (const file of policyFiles) options.verbose?.(shown(file), 'load', 'policy file');

  const results = runRules(rules, root, {
    onRule: (rule) => options.verbose?.(rule.place, 'run', `rule ${rule.name}`),
    onFile: (file, action) => options.verbose?.(file, action, 'source file'),
    onScan(result) {
      for (const line of scanLines(result)) options.log?.(line);
      if (result.rule.severity !== 'error') return;
      for (const { file, text } of result.findings)
        options.error?.(file, result.rule.name, text, result.fixText);
    },
  });

  const count = (severity: string): number =>
    sum(results, ({ rule, findings }) => (rule.severity === severity ? findings.length : 0));
  const [errors, warnings] = [count('error'), count('warning')];
  options.log?.('');
  options.log?.(summaryLine(errors, warnings));
  return { passed: errors === 0, errors, warnings };
}
