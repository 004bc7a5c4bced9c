// The compiler's incremental state follows imports. What it does not follow would leave errors out, or keep old ones.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type TypeScript from 'typescript';

type Compiler = typeof TypeScript;

/** The type errors, and where declarations are written those that only their writing finds. */
export function codeErrors(program: TypeScript.Program | TypeScript.BuilderProgram): TypeScript.Diagnostic[] {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSemanticDiagnostics(),
    ...(declaration || composite ? program.getDeclarationDiagnostics() : []),
  ];
}

/** By rename, since another run may be reading it. Without the state, the next run only takes longer. */
function saveState(file: string, state: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, state);
    renameSync(temporary, file);
  } catch {
    rmSync(temporary, { force: true });
  }
}

/** Whether a file can only matter to those that import it. */
const isPlainModule = (ts: Compiler, file: TypeScript.SourceFile): boolean =>
  ts.isExternalModule(file) &&
  !file.statements.some(
    (it) =>
      ts.isNamespaceExportDeclaration(it) ||
      (ts.isModuleDeclaration(it) && (ts.isStringLiteral(it.name) || it.name.text === 'global')),
  );

/** A hash of all that the compiler found but plain modules: tsconfigs, manifests, global declarations and untyped scripts. */
function frameOf(ts: Compiler, program: TypeScript.Program, found: Map<string, string>): string {
  const plain = new Set(
    program.getSourceFiles().flatMap((file) => (isPlainModule(ts, file) ? resolve(file.fileName) : [])),
  );
  const hash = createHash('sha256');
  for (const path of [...found.keys()].sort()) {
    const text = found.get(path);
    // A module may be found through a link, and is then read at its real path.
    if (!plain.has(path) && (text || !plain.has(resolve(ts.sys.realpath?.(path) ?? path))))
      hash.update(`${relative('', path)}\0${text}\0`);
  }
  return hash.digest('hex');
}

/**
 * A program's type errors. While only plain modules change, only they and those that import them are checked again.
 * `found` has each file that the compiler came upon, with its text if it read that.
 */
export function checkIncrementally(
  ts: Compiler,
  program: TypeScript.Program,
  found: Map<string, string>,
  stateFile: string,
): readonly TypeScript.Diagnostic[] {
  const frame = frameOf(ts, program, found);
  const saved = ts.sys.readFile(stateFile);
  const host = {
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => process.cwd(),
    readFile: () => (saved?.startsWith(frame) ? saved.slice(frame.length) : undefined),
    // Importers are spared if a module's declarations hash as before, but those leave out the types of private members.
    createHash: () => randomUUID(),
  };
  const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(
    program,
    host,
    ts.readBuilderProgram(program.getCompilerOptions(), host),
  );
  const diagnostics = codeErrors(builder);
  builder.emit(
    undefined,
    (path, state) => void (path.endsWith('.tsbuildinfo') && saveState(stateFile, frame + state)),
  );
  return diagnostics;
}
