import { type ResolvedConfig, type ResolvedRule, describeConfig } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';
import { createHost } from '../host';
import { type ReportOptions, formatOf } from '../report-options';
import { print } from '../terminal/print';

const MAX_MATCHER_LENGTH = 100;

/** Indented `name  value` lines, leaving out what is not set. */
function fields(values: Record<string, string | number | string[] | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const text = Array.isArray(value) ? value.join(', ') : String(value ?? '');
    return text === '' ? [] : `  ${name.padEnd(9)} ${text}`;
  });
}

function ruleLines(rule: ResolvedRule): string[] {
  const { id, title, origins, include, exclude, tags, budget, deadline, inactive } = rule;
  const from = [origins[0] as string, ...origins.slice(1).map((origin) => `changed by ${origin}`)];
  if (inactive) return [`${id}  ${title} (${inactive})`, ...fields({ from })];
  const match = rule.matchers.map((text) =>
    text.length > MAX_MATCHER_LENGTH ? `${text.slice(0, MAX_MATCHER_LENGTH)}…` : text,
  );
  const score =
    rule.kind === 'adoption' ? 'none: it counts adoption' : `${rule.debtScore}, severity ${rule.severity}`;
  return [
    `${id}  ${title}`,
    ...fields({
      from,
      score,
      match: match.length > 0 ? match : 'each file',
      include,
      exclude,
      tags,
      budget,
      deadline,
    }),
  ];
}

function configLines({ file, configs, failOn, rules, metrics, deeper }: ResolvedConfig): string[][] {
  return [
    file
      ? [
          `${file.path} is ${file.isScanned ? 'scanned' : 'not scanned: no config includes it, or one excludes it'}.`,
        ]
      : [],
    ...configs.map((it) => [
      it.file,
      ...fields({ extends: it.extends, include: it.include, exclude: it.exclude, budget: it.budget }),
    ]),
    [`Gate: failOn ${failOn}`],
    ...rules.map(ruleLines),
    ...metrics.map(({ id, label, debtRules, adoptionRules }) => [
      `Migration ${id}  ${label}`,
      ...fields({ debt: debtRules, adopted: adoptionRules }),
    ]),
    deeper.length > 0
      ? ['Configs further down (name one to see its rules):', ...deeper.map((path) => `  ${path}`)]
      : [],
  ];
}

export async function printConfig(
  options: ReportOptions & { file?: string },
  rootIsCwd: boolean,
): Promise<void> {
  const config = await describeConfig(options, createHost({ rootIsCwd }));
  if (formatOf(options) === 'json') return print(`${JSON.stringify(config, null, 2)}\n`);
  const blocks = configLines(config).filter((lines) => lines.length > 0);
  return print(terminalText(`${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`));
}
