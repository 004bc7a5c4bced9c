import {
  type ChangedFinding,
  type Check,
  type Compare,
  type Counted,
  type RuleInfo,
  type Severity,
  groupBy,
  inFolder,
  isSize,
} from '@nx-debt/core';
import { checkBasis } from '../content/check';
import { changedScore, debtChange, switchedOn } from '../content/compare';
import { SWITCHED_ON, configEdits } from '../content/config-edits';
import { listedFindings, ruleLookup, worstFirst } from '../content/findings';
import { severityOf } from '../content/hidden';
import { countOf, more } from '../content/numbers';
import { ANNOTATIONS_PER_LEVEL } from '../limits';
import { shorten, withoutCommands, withoutControls } from '../plain-text';
import { findingMessage } from './finding-message';

interface Annotation {
  level: 'error' | 'warning' | 'notice';
  properties: { file?: string; line?: number; col?: number; title: string };
  message: string;
}

const LEVELS: Record<Severity, Annotation['level']> = {
  info: 'notice',
  warning: 'warning',
  error: 'error',
  blocker: 'error',
};
const MESSAGE_LENGTH = 4000;
const REASONS = 10;

const escape = (value: string, special: RegExp): string =>
  withoutCommands(withoutControls(value.replace(special, encodeURIComponent)));

function command({ level, properties, message }: Annotation): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${pairs.join(',')}::${escape(shorten(message, MESSAGE_LENGTH), /[%\r\n]/g)}`;
}

function findingAnnotation(finding: ChangedFinding, rule: RuleInfo, workspace: string): Annotation {
  const { path, line, column } = finding;
  const parts = [findingMessage(rule, finding), rule.description, rule.howTo && `How to fix: ${rule.howTo}`];
  return {
    level: LEVELS[severityOf(rule, finding)],
    properties: { file: inFolder(workspace, path), line, col: column, title: rule.id },
    message: parts.filter(Boolean).join('\n'),
  };
}

/** One for all of the gate's reasons, so that they do not take the findings' places. */
function runAnnotations(result: Check | Compare): Annotation[] {
  const { passed, reasons } = result.gate;
  const annotations: Annotation[] = [];
  if (!passed) {
    const rest = reasons.length > REASONS ? [`… and ${more(reasons.length - REASONS, 'reason')}`] : [];
    const message = [...reasons.slice(0, REASONS), ...rest].join('\n');
    annotations.push({ level: 'error', properties: { title: 'Debt gate failed' }, message });
  }
  if (result.kind === 'check') return annotations;
  for (const { title, notice, paths } of configEdits(result)) {
    const files = paths.map((path) => inFolder(result.workspace, path));
    const message = `${notice}: ${files.join(', ')}`;
    annotations.push({ level: 'notice', properties: { file: files[0], title }, message });
  }
  const { summary, rules } = switchedOn(result);
  if (rules.length > 0) {
    const lines = [`${SWITCHED_ON.title}: ${summary}`, ...rules.map(({ id, amount }) => `${id}: ${amount}`)];
    annotations.push({
      level: 'notice',
      properties: { title: 'Rules switched on' },
      message: lines.join('\n'),
    });
  }
  return annotations;
}

/** Workflow commands for as many findings as GitHub shows, then a line for the log. */
export function renderGithub(result: Check | Compare): string {
  const ruleOf = ruleLookup(result);
  const own = runAnnotations(result);
  const open = listedFindings(result);
  const byLevel = groupBy(worstFirst(result, open), (it) => LEVELS[severityOf(ruleOf(it.rule), it)]);
  const shown = [...byLevel].flatMap(([level, findings]) =>
    findings.slice(0, ANNOTATIONS_PER_LEVEL - own.filter((it) => it.level === level).length),
  );
  const annotations = [
    ...own,
    ...shown.map((it) => findingAnnotation(it, ruleOf(it.rule), result.workspace)),
  ];

  const isCheck = result.kind === 'check';
  // A finding of a size limit is one, whatever its count. The rules' totals also hold the files that --limit-top cut.
  const others = (items: Counted[]): number => countOf(items.filter((it) => !isSize(it)));
  const sizesLeft = open.filter(isSize).length - shown.filter(isSize).length;
  const left = others(isCheck ? result.rules : open) - others(shown) + sizesLeft;
  const lines = [
    ...annotations.map(command),
    isCheck
      ? `Debt score ${result.score}. ${checkBasis(result)}.`
      : `${debtChange(result)}: ${changedScore(result)}.`,
    ...(left > 0
      ? [
          `${more(left, 'finding')} left out: GitHub shows ${ANNOTATIONS_PER_LEVEL} annotations of each level.`,
        ]
      : []),
  ];
  return `${lines.join('\n')}\n`;
}
