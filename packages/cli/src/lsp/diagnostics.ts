import type { Finding } from '@nx-debt/core';
import type { ReviewedFinding } from '@nx-debt/engine';
import { findingMessage } from '@nx-debt/report';
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver';
import type { Problem } from './problem';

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

function severityOf({ isNew, info }: ReviewedFinding): DiagnosticSeverity {
  if (!isNew) return DiagnosticSeverity.Hint;
  return info.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
}

export const toDiagnostic = (finding: ReviewedFinding, lines: string[]): Diagnostic => ({
  range: rangeOf(finding, lines),
  severity: severityOf(finding),
  code: finding.rule,
  source: SOURCE,
  message: findingMessage(finding.info, finding),
});

/** `lines` are those of the file, if the editor has it open. */
export const problemDiagnostic = ({ message, line }: Problem, lines: string[]): Diagnostic => ({
  range: rangeOf({ line }, lines),
  severity: DiagnosticSeverity.Error,
  source: SOURCE,
  message,
});
