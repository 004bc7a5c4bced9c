import { type ChangedFinding, type Check, type Compare, plural } from '@nx-debt/core';
import {
  type SideEffect,
  changedOwners,
  changedProjects,
  changedScore,
  comparedSides,
  debtChange,
  filesByChange,
  movedOrHidden,
  sideEffects,
  switchedOn,
  tally,
} from '../content/compare';
import { SWITCHED_ON, configEdits } from '../content/config-edits';
import { type RuleGroup, groupByRule } from '../content/findings';
import { signed, times } from '../content/numbers';
import { said } from '../content/said';
import { folded, heading, leftOut, list, place, skippedFiles, table, titled, warnings } from './blocks';
import { code, text } from './escape';
import { gateFailures } from './gate';

const OPEN_RULES = 5;
const OPEN_LINES = 5;

const change = (delta: number): string => (delta === 0 ? '0' : `**${signed(delta)}**`);

function findingLine(result: Check | Compare, finding: ChangedFinding): string {
  const { path, line, text: source } = finding;
  const message = said(finding);
  const detail = message ? text(message) : code(source ?? '');
  return place(result, path, line) + times(finding) + (detail && `: ${detail}`);
}

export function explainedRule(
  result: Check | Compare,
  { rule, findings }: RuleGroup,
  limit: number,
): string[] {
  const severity = rule.severity === 'warning' ? '' : ` · ${rule.severity}`;
  return [
    `#### ${text(rule.title)} ${code(rule.id)} · ${tally(findings, 1)}${severity}`,
    ...(rule.description ? [text(rule.description)] : []),
    ...list({ items: findings, noun: 'line', limit, open: OPEN_LINES }, (it) => findingLine(result, it)),
    ...(rule.howTo ? [`**How to fix:** ${text(rule.howTo)}`] : []),
  ];
}

function added(result: Compare, groups: RuleGroup[], limit: number): string[] {
  const blocks = groups.slice(0, limit).map((group) => explainedRule(result, group, limit));
  return titled(`Added: ${tally(result.added, 1)}`, [
    ...blocks.slice(0, OPEN_RULES).flat(),
    ...folded(plural(blocks.length - OPEN_RULES, 'more rule'), blocks.slice(OPEN_RULES).flat()),
    ...leftOut(groups.length - blocks.length, 'rule'),
  ]);
}

function lines(result: Compare, groups: RuleGroup[], limit: number, open?: number): string[] {
  const items = groups.flatMap(({ findings }) => findings);
  return list({ items, noun: 'line', limit, open }, (it) => `${code(it.rule)} in ${findingLine(result, it)}`);
}

function sideEffect(result: Compare, { title, summary, groups }: SideEffect, limit: number): string[] {
  const blocks = groups
    .slice(0, limit)
    .flatMap(({ reason, findings }) => [
      ...lines(result, groupByRule(result, findings), limit, OPEN_LINES),
      ...(reason ? [`**Accepted because:** ${text(reason)}`] : []),
    ]);
  return titled(`${title}: ${summary}`, [...blocks, ...leftOut(groups.length - limit, 'reason')]);
}

function paidOff(result: Compare, limit: number): string[] {
  const groups = groupByRule(result, result.fixed);
  return titled(`Paid off: ${tally(result.fixed, -1)}`, [
    ...list(
      { items: groups, noun: 'rule', limit, open: OPEN_RULES },
      ({ rule, findings }) => `${text(rule.title)} ${code(rule.id)} · ${tally(findings, -1)}`,
    ),
    ...folded('The lines, as they were in the base', lines(result, groups, limit, Infinity)),
  ]);
}

function projects(result: Compare, limit: number): string[] {
  const rows = { items: changedProjects(result), noun: 'project', limit };
  const hasAccepted = rows.items.some((it) => it.accepted !== 0);
  const hasRest = rows.items.some((it) => movedOrHidden(it) !== 0);
  const titles = [
    'Project',
    'Score added:',
    ...(hasAccepted ? ['Score accepted:'] : []),
    'Score fixed:',
    ...(hasRest ? ['Moved or hidden:'] : []),
    'Change:',
  ];
  return table(rows, titles, (project) => [
    `${project.failed ? '❌ ' : ''}${code(project.name)}`,
    project.added,
    ...(hasAccepted ? [project.accepted] : []),
    project.fixed,
    ...(hasRest ? [signed(movedOrHidden(project))] : []),
    change(project.delta),
  ]);
}

function breakdowns(result: Compare, limit: number): string[] {
  const { more, less, same } = filesByChange(result);
  const owners = { items: changedOwners(result), noun: 'owner', limit, open: Infinity };
  const files = {
    items: [...more, ...less, ...same],
    noun: 'file',
    limit,
    open: Infinity,
  };
  return [
    ...folded(
      'By owner',
      table(owners, ['Owner', 'Change:'], (it) => [code(it.name), change(it.delta)]),
    ),
    ...folded(
      `By file: ${more.length} with more debt, ${less.length} with less, ${same.length} with the same`,
      table(files, ['File', 'Before:', 'After:', 'Change:'], (it) => [
        place(result, it.path) + (it.status === 'changed' ? '' : ` (${it.status})`),
        it.before,
        it.after,
        change(it.delta),
      ]),
    ),
  ];
}

function configNotice(result: Compare, limit: number): string[] {
  return configEdits(result).flatMap(({ notice, paths }) => [
    `⚠️ **${notice}:**`,
    ...list({ items: paths, noun: 'file', limit }, (path) => place(result, path)),
  ]);
}

function newRules(result: Compare, limit: number): string[] {
  const { summary, rules } = switchedOn(result);
  return titled(
    `${SWITCHED_ON.title}: ${summary}`,
    list(
      { items: rules, noun: 'rule', limit, open: OPEN_RULES },
      ({ id, amount }) => `${code(id)} · ${amount}`,
    ),
  );
}

export function compareBlocks(result: Compare, limit: number): string[] {
  const { passed } = result.gate;
  const groups = groupByRule(result, result.added);
  // Under pressure, what was added keeps the most room.
  const minor = Math.ceil(limit / 4);
  return [
    heading(result, `${passed ? '✅' : '❌'} ${debtChange(result)}: gate ${passed ? 'passed' : 'failed'}`),
    `${text(comparedSides(result))}: ${changedScore(result)}.`,
    ...gateFailures(result, minor, groups.slice(0, limit)),
    ...configNotice(result, minor),
    ...projects(result, minor),
    ...added(result, groups, limit),
    ...sideEffects(result).flatMap((it) => sideEffect(result, it, minor)),
    ...newRules(result, minor),
    ...paidOff(result, minor),
    ...breakdowns(result, minor),
    ...skippedFiles(result, minor),
    ...warnings(result, minor),
  ];
}
