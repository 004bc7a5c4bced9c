import { DebtError, type PolicyModule } from '@nx-debt/core';
import { entryKind } from './entry-kind';
import { loadPolicy } from './load/load-policy';
import { fromCwd, isInCwd, shown } from './paths';
import { REGEXP_RULE } from './policy';
import { runRules } from './run/run-rules';

export const describePolicy: PolicyModule['describePolicy'] = (file) => {
  const { rules, policyFiles } = loadPolicy([file]);
  const modules = rules.map((rule) => rule.module).filter((module) => module !== REGEXP_RULE);
  return {
    rules: rules.flatMap(({ scans, severity }) =>
      scans.map(({ id, ruleText, fixText }) => ({
        id,
        title: ruleText,
        ...(fixText && { howTo: fixText }),
        severity,
      })),
    ),
    files: [...new Set([...policyFiles, ...modules])],
  };
};

export const scorePolicy: PolicyModule['scorePolicy'] = (file, root, ids, onRule) => {
  if (entryKind(root || '.') !== 'folder') {
    // Another revision, whose tree does not hold today's policy, may be older than the folder.
    if (!isInCwd(file)) return [];
    throw new DebtError(`${shown(file)}: its root, ${root}, is not a folder. Correct "root" in "policies".`);
  }
  const isWanted = ({ id }: { id: string }): boolean => ids.includes(id);
  const rules = loadPolicy([file]).rules.filter((rule) => rule.scans.some(isWanted));
  const results = runRules(rules, root || '.', {
    onRule: (rule) => onRule(rule.scans.find(isWanted)?.id ?? rule.name),
  });
  return results
    .filter(isWanted)
    .flatMap(({ id, findings }) =>
      findings.map(({ file, ...rest }) => ({ rule: id, path: fromCwd(file), ...rest })),
    );
};
