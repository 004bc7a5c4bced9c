import { didYouMean } from '@nx-debt/core';
import { REGEXP_RULE, type Rule, type Scan } from '../policy';
import { type YamlValue, isRecord } from './read-yaml';

function scansOf(name: string, block: YamlValue): Scan[] {
  const textsOf = (key: string): string[] =>
    block
      .get(key)
      .items()
      .filter(({ value }) => value !== '')
      .map((item) => item.text(`${key} of rule "${name}"`));
  const accessors = textsOf('findingAccessors');
  const fixTexts = textsOf('fixText');
  const isShort = block.value != null && !isRecord(block.value);
  const ruleTexts = isShort ? [block.text(`rule "${name}"`)] : textsOf('ruleText');
  if (accessors.length === 0)
    return [{ id: name, ruleText: ruleTexts.join(', ') || name, fixText: fixTexts.join('\n') || undefined }];

  if (ruleTexts.length > 0 && ruleTexts.length !== accessors.length)
    block
      .get('ruleText')
      .fail(
        `rule "${name}" needs a list of ${accessors.length} in ruleText, one for each of its findingAccessors.`,
      );
  if (new Set(accessors).size < accessors.length)
    block.get('findingAccessors').fail(`rule "${name}" lists an accessor twice. Remove one.`);
  return accessors.map((accessor, index) => ({
    id: `${name}.${accessor}`,
    accessor,
    ruleText: ruleTexts[index] ?? `${name}.${accessor}`,
    fixText: fixTexts[fixTexts.length === 1 ? 0 : index],
  }));
}

function moduleOf(name: string, block: YamlValue, modules: Map<string, string>): string {
  const field = block.get('rule');
  const alias = field.value == null ? name : field.text(`"rule" of rule "${name}"`);
  const hint =
    alias === REGEXP_RULE
      ? ' Add "codingpolicyjs" to "import".'
      : didYouMean(alias, [...modules.keys()]) || ' Add it to "register", or import a policy that does.';
  return modules.get(alias) ?? field.fail(`unknown rule "${alias}".${hint}`);
}

function severityOf(name: string, field: YamlValue): Rule['severity'] {
  const severity = String(field.value ?? 'error').toLowerCase();
  if (severity === 'error' || severity === 'warning') return severity;
  return field.fail(
    `severity of rule "${name}" must be "error" or "warning", not ${JSON.stringify(field.value)}.`,
  );
}

function optionsOf(name: string, field: YamlValue): Rule['options'] {
  const entries = field.entries(`options of rule "${name}"`);
  for (const key of ['includeFiles', 'excludedFiles'])
    for (const item of field.get(key).items()) item.text(`a glob in ${key} of rule "${name}"`);
  if (field.get('root').value != null) field.get('root').text(`root of rule "${name}"`);
  return Object.fromEntries(entries.map(([key, { value }]) => [key, value]));
}

/** Checks an entry of `rules`. `modules` holds the module of every registered alias. */
export function toRule(name: string, block: YamlValue, modules: Map<string, string>): Rule {
  return {
    name,
    place: block.place,
    module: moduleOf(name, block, modules),
    severity: severityOf(name, block.get('severity')),
    options: optionsOf(name, block.get('options')),
    scans: scansOf(name, block),
  };
}
