import { ignoreComment } from '@nx-debt/core';
import { findingLine } from '@nx-debt/report';
import {
  type CodeAction,
  CodeActionKind,
  type Hover,
  MarkupKind,
  type Position,
  type Range,
  TextEdit,
} from 'vscode-languageserver';
import { rangeOf, toDiagnostic } from './diagnostics';
import { linesOf } from './follow-edits';
import type { ShownFinding } from './verdict';

/** An open text with its findings. */
export interface Judged {
  uri: string;
  file: string;
  text: string;
  findings: ShownFinding[];
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.character - b.character) < 0;
const overlap = (a: Range, b: Range): boolean => !isBefore(a.end, b.start) && !isBefore(b.end, a.start);

/** A tool's message may quote code, which must not be read as Markdown. */
const asPlain = (text: string): string => text.replace(/[\\`*_[\]<>&~]/g, '\\$&');

function explain(finding: ShownFinding): string {
  const { info, isNew } = finding;
  const heading = `**${asPlain(findingLine(info, finding))}** \`${info.id}\``;
  const howTo = info.howTo && `How to fix it: ${info.howTo}`;
  return [heading, isNew && 'This branch adds it.', info.description, howTo].filter(Boolean).join('\n\n');
}

export function hoverAt({ text, findings }: Judged, position: Position): Hover | null {
  const lines = linesOf(text);
  const here = findings.filter((it) => overlap(rangeOf(it, lines), { start: position, end: position }));
  if (!here[0]) return null;
  const value = [...new Set(here.map(explain))].join('\n\n---\n\n');
  return { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(here[0], lines) };
}

/** An ignore comment for each rule that has a finding on the lines of the range. */
export async function quickFixes({ uri, file, text, findings }: Judged, range: Range): Promise<CodeAction[]> {
  const lines = linesOf(text);
  const source = { path: file.replaceAll('\\', '/'), content: lines.join('\n') };
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const fixes = new Map<string, CodeAction>();
  for (const finding of findings) {
    const { rule, line } = finding;
    const { start, end } = rangeOf(finding, lines);
    if (line === undefined || fixes.has(rule) || end.line < range.start.line || start.line > range.end.line)
      continue;
    const comment = finding.cause === undefined && (await ignoreComment(source, rule, line));
    if (!comment) continue;
    fixes.set(rule, {
      title: `Ignore ${rule} on this line`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(finding, lines)],
      edit: {
        changes: {
          [uri]: [TextEdit.insert({ line: comment.line - 1, character: 0 }, comment.text + lineEnd)],
        },
      },
    });
  }
  return [...fixes.values()];
}
