import { statSync } from 'node:fs';
import { DebtError, sum, toList } from '@nx-debt/core';
import { POLICY_FILE, loadPolicy, runRules, shown } from '@nx-debt/policy';
import { scanLines, summaryLine } from './output-lines';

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
