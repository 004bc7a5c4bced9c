import { changedLines } from '@nx-debt/core';
import { type CodeAction, CodeActionKind, type Position, type Range, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { rangeOf, toDiagnostic } from './diagnostics';
import type { Judged } from './finding-help';
import { linesOf } from './follow-edits';
import type { ShownFinding } from './verdict';

/** Each action takes a run of its fix, and a selection may hold many findings. */
const MAX_FINDINGS = 3;

/** Only the lines that differ, so that the cursor and the folds stay. */
function editsBetween(text: string, fixed: string): TextEdit[] {
  const document = TextDocument.create('', '', 0, text);
  const [before = [], after = []] = [text, fixed].map((it) => it.split(/(?<=\n|\r(?!\n))/));
  // The last line may have no end.
  const startOf = (line: number): Position => document.positionAt(document.offsetAt({ line, character: 0 }));
  return changedLines(before, after).map(({ from, to, newFrom, newTo }) =>
    TextEdit.replace({ start: startOf(from), end: startOf(to) }, after.slice(newFrom, newTo).join('')),
  );
}

/** The fix of each finding on the lines of the range, and of all of its rule's findings in the file. */
export async function fixActions(
  { uri, text, findings }: Judged,
  range: Range,
  fixText: (findings: ShownFinding[]) => Promise<string | undefined>,
): Promise<CodeAction[]> {
  const lines = linesOf(text);
  const fixable = findings.filter((it) => it.fixable && it.cause === undefined);
  const here = fixable
    .filter(
      (it) =>
        rangeOf(it, lines).end.line >= range.start.line && rangeOf(it, lines).start.line <= range.end.line,
    )
    .slice(0, MAX_FINDINGS);
  const offers = [
    ...here.map((it) => ({ title: `Fix ${it.rule}: ${it.info.title}`, chosen: [it] })),
    ...[...new Set(here.map(({ rule }) => rule))]
      .map((rule) => ({
        title: `Fix every ${rule} in this file`,
        chosen: fixable.filter((it) => it.rule === rule),
      }))
      .filter(({ chosen }) => chosen.length > 1),
  ];
  const actions: CodeAction[] = [];
  for (const { title, chosen } of offers) {
    const fixed = await fixText(chosen);
    if (fixed === undefined) continue;
    actions.push({
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred: chosen.length === 1,
      diagnostics: chosen.map((it) => toDiagnostic(it, lines)),
      edit: { changes: { [uri]: editsBetween(text, fixed) } },
    });
  }
  return actions;
}
