import type { Finding } from '@nx-debt/core';
import { findingMessage } from '@nx-debt/report';
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver';
import type { Problem } from './problem';
import type { ShownFinding } from './verdict';

export const SOURCE = 'nx-debt';

type Place = Pick<Finding, 'line' | 'column' | 'endLine' | 'endColumn'>;

/** Both count in UTF-16 units. A finding without an end takes the rest of its line, and one without a place the first line. */
export function rangeOf({ line = 1, column, endLine, endColumn }: Place, lines: string[]): Range {
  const text = lines[line - 1] ?? '';
  const start = column === undefined ? Math.max(0, text.search(/\S/)) : column - 1;
  if (endLine === undefined || endColumn === undefined)
    return Range.create(line - 1, start, line - 1, Math.max(start, text.length));
  return Range.create(line - 1, start, endLine - 1, endColumn - 1);
}

function severityOf({ isNew, info, cause, fails }: ShownFinding): DiagnosticSeverity {
  if (!isNew) return DiagnosticSeverity.Hint;
  const isError =
    fails !== undefined || (['error', 'blocker'].includes(info.severity) && cause === undefined);
  return isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
}

export const toDiagnostic = (finding: ShownFinding, lines: string[]): Diagnostic => ({
  range: rangeOf(finding, lines),
  severity: severityOf(finding),
  code: finding.rule,
  source: SOURCE,
  message:
    findingMessage(finding.info, finding) + (finding.fails ? `\nThe gate fails: ${finding.fails}` : ''),
});

/** `lines` are those of the file, if the editor has it open. */
export const problemDiagnostic = ({ message, line }: Problem, lines: string[]): Diagnostic => ({
  range: rangeOf({ line }, lines),
  severity: DiagnosticSeverity.Error,
  source: SOURCE,
  message,
});
