import { type Compare, plural } from '@nx-debt/core';
import {
  type ChangedFile,
  type SideEffect,
  changedOwners,
  changedProjects,
  changedScore,
  comparedSides,
  debtChange,
  filesByChange,
  projectScores,
  sideEffects,
  switchedOn,
  tally,
} from '../content/compare';
import { type ConfigEdit, SWITCHED_ON, configEdits } from '../content/config-edits';
import { groupByRule } from '../content/findings';
import { signed } from '../content/numbers';
import { oneLine } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { briefFindings, explainedFindings } from './finding-lines';
import { failedGate } from './gate';
import {
  type Screen,
  changePaint,
  createScreen,
  cut,
  cutHint,
  headline,
  page,
  paragraph,
  section,
} from './screen';
import { type Cell, table } from './table';

const PROJECTS = 10;
const OWNERS = 5;
const FILES = 5;
const CONFIGS = 5;
const RULES = 10;
const REASONS = 10;

const changeCell = (screen: Screen, delta: number): Cell => [signed(delta), changePaint(screen, delta)];

// Only the change is shown. `before` and `after` cover the changed files, and would be taken for the whole score.
function projects(screen: Screen, result: Compare): string[] {
  const { dim, red } = screen.colors;
  const [shown, more] = cut(screen, changedProjects(result), PROJECTS, 'project');
  const rows = shown.map((project) => [
    changeCell(screen, project.delta),
    project.name,
    projectScores(project),
    project.failed ? '✖ fails' : '',
  ]);
  return [
    ...table(screen, [{ right: true }, { min: 16 }, { paint: dim, min: 0 }, { paint: red }], rows),
    ...more,
  ];
}

function owners(screen: Screen, result: Compare): string[] {
  const [shown, more] = cut(screen, changedOwners(result), OWNERS, 'owner');
  const rows = shown.map(({ delta, name }) => [changeCell(screen, delta), name]);
  return [...table(screen, [{ right: true }, { min: 16 }], rows), ...more];
}

function changedFiles(screen: Screen, files: ChangedFile[]): string[] {
  const width = files.reduce((most, { after }) => Math.max(most, String(after).length), 0);
  const rows = files.map(({ delta, before, after, path }) => [
    changeCell(screen, delta),
    `${before} → ${String(after).padEnd(width)}`,
    screen.place(path),
  ]);
  return table(screen, [{ right: true }, { right: true, paint: screen.colors.dim }, {}], rows);
}

function fileGroup(screen: Screen, title: string, files: ChangedFile[]): string[] {
  const [shown, more] = cut(screen, files, FILES, 'file');
  const lines = files.some(({ delta }) => delta !== 0)
    ? changedFiles(screen, shown)
    : table(
        screen,
        [{ right: true, paint: screen.colors.dim }, {}],
        shown.map(({ after, path }) => [after, screen.place(path)]),
      );
  const withStatus = lines.map((line, index) => {
    const { status, previousPath } = shown[index] as ChangedFile;
    if (status === 'changed') return line;
    const note = previousPath ? `renamed from ${oneLine(screen.place(previousPath))}` : status;
    return `${line} ${screen.colors.dim(`(${note})`)}`;
  });
  return section(screen, title, [...withStatus, ...more], plural(files.length, 'file'));
}

function sideEffect(screen: Screen, result: Compare, { title, summary, groups }: SideEffect): string[] {
  const [shown, more] = cut(screen, groups, REASONS, 'reason');
  const lines = shown.flatMap(({ reason, findings }) => [
    ...briefFindings(screen, groupByRule(result, findings)),
    ...(reason ? paragraph(screen, reason, 2, screen.colors.yellow, 'Accepted because: ') : []),
  ]);
  return section(screen, title, [...lines, ...more], summary);
}

function newRules(screen: Screen, result: Compare): string[] {
  const { summary, rules } = switchedOn(result);
  const [shown, more] = cut(screen, rules, RULES, 'rule');
  const rows = shown.map(({ id, amount }) => [id, amount]);
  const lines = table(screen, [{}, { paint: screen.colors.dim }], rows);
  return section(screen, SWITCHED_ON.title, [...lines, ...more], summary);
}

function configNotice(screen: Screen, edit: ConfigEdit): string[] {
  const [shown, more] = cut(screen, edit.paths, CONFIGS, 'file');
  const paths = table(
    screen,
    [{}],
    shown.map((path) => [screen.place(path)]),
  );
  return [...paragraph(screen, `${edit.notice}:`, 0, screen.colors.yellow, '! '), ...paths, ...more];
}

/** What needs action comes last, where a terminal leaves the reader. */
export function renderCompare(result: Compare, options: RenderOptions): string {
  const screen = createScreen(options);
  const { bold, dim, green, red } = screen.colors;
  const { added, fixed, skipped, gate } = result;
  const change = bold(
    result.delta === 0 ? debtChange(result) : changePaint(screen, result.delta)(debtChange(result)),
  );
  const verdict = gate.passed ? green('✔ gate passed') : red('✖ gate failed');
  const files = filesByChange(result);
  const explained = explainedFindings(screen, groupByRule(result, added));

  return page([
    [headline(screen, result, `${change}  ${verdict}`), ...paragraph(screen, comparedSides(result), 0, dim)],
    section(screen, 'Projects', projects(screen, result)),
    section(screen, 'Owners', owners(screen, result)),
    fileGroup(screen, 'Less debt', files.less),
    fileGroup(screen, 'Same debt', files.same),
    fileGroup(screen, 'More debt', files.more),
    section(screen, 'Fixed', briefFindings(screen, groupByRule(result, fixed)), tally(fixed, -1)),
    ...sideEffects(result).map((it) => sideEffect(screen, result, it)),
    newRules(screen, result),
    section(screen, 'Added', explained.lines, tally(added, 1)),
    ...configEdits(result).map((edit) => configNotice(screen, edit)),
    failedGate(screen, result, explained.shown),
    [
      ...(skipped.length > 0 ? [dim(`Not counted: ${plural(skipped.length, 'skipped file')}.`)] : []),
      ...cutHint(screen, result),
      ...paragraph(screen, `${debtChange(result)}: ${changedScore(result)}.`, 0, bold),
    ],
  ]);
}
