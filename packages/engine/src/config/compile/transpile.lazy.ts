import { SourceMap, type SourceMapPayload } from 'node:module';
import { DebtError, nameOf } from '@nx-debt/core';
import { ModuleKind, ScriptTarget, flattenDiagnosticMessageText, transpileModule } from 'typescript';

/** TypeScript as JavaScript that Node 20 runs, with the original number of each line. */
export function transpile(label: string, text: string): { source: string; lines: number[] } {
  const { outputText, sourceMapText, diagnostics } = transpileModule(text, {
    // Under its own extension, a .cts file would have its imports rewritten.
    fileName: nameOf(label)
      .toLowerCase()
      .replace(/\.[cm]ts$/, '.ts'),
    reportDiagnostics: true,
    compilerOptions: { module: ModuleKind.Preserve, target: ScriptTarget.ES2022, sourceMap: true },
  });
  const [problem] = diagnostics ?? [];
  if (problem) {
    const line = text.slice(0, problem.start).split('\n').length;
    const message = flattenDiagnosticMessageText(problem.messageText, ' ');
    throw new DebtError(`${label}:${line}: syntax error: ${message}`);
  }
  const map = new SourceMap(JSON.parse(sourceMapText as string) as SourceMapPayload);
  const lines = outputText.split('\n').map((line, index) => {
    const entry = map.findEntry(index, line.length - line.trimStart().length);
    return 'originalLine' in entry ? entry.originalLine + 1 : 1;
  });
  return { source: outputText, lines };
}
