import { diffLines } from 'diff';
import { type CodeAction, CodeActionKind, type Range, TextEdit } from 'vscode-languageserver';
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
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffLines(text, fixed)) {
    const start = document.positionAt(offset);
    if (!added) offset += value.length;
    if (added || removed)
      edits.push(TextEdit.replace({ start, end: document.positionAt(offset) }, added ? value : ''));
  }
  return edits;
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
