import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import type { Compile, Diagnostic } from './protocol';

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

/** TypeScript 5 and 6, which are a JavaScript library. */
export function classicCompiler(folder: string): Compile {
  const ts = createRequire(__filename)(folder) as typeof TypeScript;
  const errorsIn = (diagnostics: readonly TypeScript.Diagnostic[]): Diagnostic[] =>
    diagnostics
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .map(({ code, messageText, file, start, length = 0 }) => ({
        code,
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
        file: file?.fileName,
        start,
        end: start === undefined ? undefined : start + length,
      }));

  return ({ tsconfig, text, stateFile, onLook, onList }) => {
    const { sys } = ts;
    // The state spells paths from its own folder, so it seems to lie beside the tsconfig in every tree.
    const buildInfo = `${tsconfig}.nx-debt.tsbuildinfo`;
    const read = (path: string): string | undefined => {
      if (resolve(path) === buildInfo) return stateFile && sys.readFile(stateFile);
      onLook(path);
      return resolve(path) === tsconfig ? text : sys.readFile(path);
    };
    const noWatcher = (): TypeScript.FileWatcher => ({ close() {} });
    const system: TypeScript.System = {
      ...sys,
      watchFile: noWatcher,
      watchDirectory: noWatcher,
      write() {},
      writeFile() {},
      readFile: read,
      fileExists: (path) => (onLook(path), sys.fileExists(path)),
      directoryExists: (path) => (onLook(path), sys.directoryExists(path)),
      getDirectories: (path) => (onList(path), sys.getDirectories(path)),
      readDirectory(path, ...rest) {
        for (const glob of rest[2] ?? ['*'])
          onList(
            /[*?]/.test(glob) ? dirname(resolve(path, glob.replace(/[*?].*/s, 'any'))) : resolve(path, glob),
          );
        return sys.readDirectory(path, ...rest);
      },
    };
    const createBuilder = (
      stateFile ? ts.createEmitAndSemanticDiagnosticsBuilderProgram : ts.createAbstractBuilder
    ) as TypeScript.CreateProgram<TypeScript.BuilderProgram>;
    // Only this host can read a referenced project from its source, as an editor does, so that nothing has to be built.
    const host = ts.createWatchCompilerHost<TypeScript.BuilderProgram>(
      tsconfig,
      stateFile ? { incremental: true, tsBuildInfoFile: buildInfo } : {},
      system,
      createBuilder,
      () => {},
      () => {},
    );
    host.useSourceOfProjectReferenceRedirect = () => true;
    host.afterProgramCreate = () => {};
    const watch = ts.createWatchProgram(host);
    const builder = watch.getProgram();
    const program = builder.getProgram();
    watch.close();
    const result = {
      hasFiles: program.getRootFileNames().length > 0,
      config: errorsIn(program.getConfigFileParsingDiagnostics()),
      program: errorsIn([...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()]),
      syntax: errorsIn(program.getSyntacticDiagnostics()),
      code: errorsIn(builder.getSemanticDiagnostics()),
    };
    if (stateFile)
      builder.emit(
        undefined,
        (path, state) => void (resolve(path) === buildInfo && saveState(stateFile, state)),
      );
    return result;
  };
}
