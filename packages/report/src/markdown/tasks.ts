import { type Check, type Finding, byText, describeCount, groupBy, plural, scoreOf } from '@nx-debt/core';
import { oneLine, shorten, withoutCommands } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { plainCode as code, plainText as text } from './escape';

/** About what one review can take. A file is never split, since the proof of a task goes by its files. */
const MAX_FILES = 10;
const MAX_FINDINGS = 40;
const MAX_CODE = 160;

interface Part {
  path: string;
  findings: Finding[];
  score: number;
}

interface Task {
  rule: Check['rules'][number];
  /** The files' owners, or else their project. */
  holder: string;
  parts: Part[];
}

/** In the order of their paths, so that a task's files lie near each other. */
function batches(parts: Part[]): Part[][] {
  const all: Part[][] = [];
  let findings = 0;
  for (const part of parts.toSorted((a, b) => byText(a.path, b.path))) {
    const last = all.at(-1);
    findings += part.findings.length;
    if (last && last.length < MAX_FILES && findings <= MAX_FINDINGS) last.push(part);
    else {
      all.push([part]);
      findings = part.findings.length;
    }
  }
  return all;
}

function tasksOf({ rules, files }: Check): Task[] {
  const parts = files.flatMap(({ path, project, owners, findings }) =>
    [...groupBy(findings, ({ rule }) => rule)].map(([id, own]) => ({
      id,
      holder: owners?.length ? owners.join(' ') : project,
      path,
      findings: own,
      score: scoreOf(own),
    })),
  );
  const byRule = groupBy(parts, ({ id }) => id);
  return rules
    .flatMap((rule) =>
      [...groupBy(byRule.get(rule.id) ?? [], ({ holder }) => holder)].flatMap(([holder, own]) =>
        batches(own).map((batch) => ({ rule, holder, parts: batch })),
      ),
    )
    .sort((a, b) => scoreOf(b.parts) - scoreOf(a.parts));
}

/** A word for a shell. What must not be printed is spelt out, in the `$'…'` that bash and zsh read. */
function quoted(word: string): string {
  if (/^[\w@./:=+,-]+$/.test(word)) return word;
  if (withoutCommands(oneLine(word)) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = Array.from(Buffer.from(word), (byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
  return `$'${bytes.join('')}'`;
}

/** A block whose fence is longer than any in its text. */
function fenced(lines: string[], language: string): string {
  const content = lines.join('\n');
  const fence = '`'.repeat(Math.max(3, ...(content.match(/`+/g) ?? []).map(({ length }) => length + 1)));
  return `${fence}${language}\n${content}\n${fence}`;
}

function placeLine(path: string, finding: Finding, { lineAt, whyLeft }: RenderOptions): string {
  const { line, column = 1, code: id, message, maxLines } = finding;
  const whole = (line && lineAt?.(path, line)) || '';
  const source =
    whole.length > MAX_CODE && column > MAX_CODE / 2 ? `…${whole.slice(column - 1)}` : whole.trim();
  const notes = [id, message, maxLines !== undefined && describeCount([finding])].filter(Boolean).join(': ');
  const place = line ? `${path}:${line}` : path;
  const item = [`- ${code(place)}`, source && code(shorten(source, MAX_CODE)), notes && text(oneLine(notes))]
    .filter(Boolean)
    .join(' ');
  const reason = finding.fixable && whyLeft?.(finding);
  return reason ? `${item}\n  - \`fix\` leaves it: ${text(reason)}` : item;
}

function taskBlocks({ rule, holder, parts }: Task, number: number, options: RenderOptions): string[] {
  const findings = parts.flatMap((part) => part.findings);
  const fixable = findings.filter((it) => it.fixable && !options.whyLeft?.(it)).length;
  const chosen = [
    ...['--rule', rule.id],
    ...(options.codes ?? []).flatMap((it) => ['--code', it]),
    ...parts.map(({ path }) => (path.startsWith('-') ? `./${path}` : path)),
  ].map(quoted);
  const command = (name: string): string => fenced([`npx nx-debt ${name} ${chosen.join(' ')}`], 'sh');
  return [
    `## ${number}. ${text(rule.title)} (${code(rule.id)}) in ${code(holder)}`,
    `${describeCount(findings)} in ${plural(parts.length, 'file')}, with a score of ${scoreOf(parts)}.`,
    ...(rule.description ? [text(rule.description)] : []),
    ...(rule.howTo ? [`**How to fix:** ${text(rule.howTo)}`] : []),
    ...(fixable > 0 ? [`This command fixes ${fixable} of them:`, command('fix')] : []),
    parts.flatMap(({ path, findings: own }) => own.map((it) => placeLine(path, it, options))).join('\n'),
    'It is done when this passes in the root of the workspace. Hiding a finding does not count.',
    command('compare --expect-paid'),
  ];
}

/** Batches of work, worst first. Each stands alone, to be pasted into a ticket or a prompt. */
export function renderTasks(result: Check, options: RenderOptions): string {
  const tasks = tasksOf(result);
  const blocks = tasks.flatMap((task, index) => taskBlocks(task, index + 1, options));
  return withoutCommands(
    `${[`# ${tasks.length === 0 ? 'No debt to pay' : plural(tasks.length, 'task')}`, ...blocks].join('\n\n')}\n`,
  );
}
