export const POLICY_FILE = 'codingpolicy.yaml';

/** Stands for the module of `RegExpRule`, which has no file. */
export const REGEXP_RULE = 'RegExpRule';

/** One list of findings that a rule reports. A rule has one scan, or one for each of its accessors. */
export interface Scan {
  id: string;
  accessor?: string;
  ruleText: string;
  fixText?: string;
}

export interface Rule {
  name: string;
  /** `file:line` of its definition. */
  place: string;
  /** An absolute path, or REGEXP_RULE. */
  module: string;
  severity: 'error' | 'warning';
  options: Record<string, unknown>;
  scans: Scan[];
}

/** What a rule module gets as its first argument. */
export interface RuleOptions extends Record<string, unknown> {
  root: string;
  includeFiles: string | string[];
  excludedFiles: string[];
}

export const DEFAULT_INCLUDE = '**/*.js';

export interface Finding {
  file: string;
  text: string;
  line?: number;
  column?: number;
}
