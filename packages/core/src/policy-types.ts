/** One scored rule of a codingpolicy.yaml. A rule with findingAccessors gives one for each accessor. */
export interface PolicyRule {
  id: string;
  title: string;
  howTo?: string;
  severity: 'error' | 'warning';
}

export interface PolicyFinding {
  rule: string;
  /** From the working directory, with `/` and no `./`. */
  path: string;
  line?: number;
  column?: number;
  text: string;
}

/** What the engine needs of the policy package, which it may not import. Both functions throw DebtError. */
export interface PolicyModule {
  /** Reads a policy without running its rules. `files` are its YAML files and rule modules, as absolute paths. */
  describePolicy(file: string): { rules: PolicyRule[]; files: string[] };
  /**
   * Runs the rules named in `ids` on the working directory. `file` is absolute and may lie outside it;
   * `root` is relative to it. `onRule` is called before each rule starts.
   */
  scorePolicy(file: string, root: string, ids: string[], onRule: (id: string) => void): PolicyFinding[];
}
