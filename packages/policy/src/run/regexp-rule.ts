import { DebtError } from '@nx-debt/core';
import type { Finding, RuleOptions } from '../policy';
import type { Tools } from '../tools/create-tools';
import { everyMatchOf, regExpsOf } from '../tools/regexp-scanner';

export function regExpRule(
  { root, includeFiles, excludedFiles, regExp }: RuleOptions,
  tools: Tools,
): Finding[] {
  if (regExp == null)
    throw new DebtError(`options.regExp is missing. Give '/source/flags', or a list of them.`);
  return tools.regExpFileScanner.scan(root, includeFiles, excludedFiles, regExpsOf(regExp).map(everyMatchOf));
}
