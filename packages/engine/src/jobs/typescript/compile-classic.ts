import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import type { Compile, Diagnostic } from './protocol';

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

  return ({ tsconfig, text, onLook, onList }) => {
    const { sys } = ts;
    const noWatcher = (): TypeScript.FileWatcher => ({ close() {} });
    const system: TypeScript.System = {
      ...sys,
      watchFile: noWatcher,
      watchDirectory: noWatcher,
      write() {},
      writeFile() {},
      readFile: (path) => (onLook(path), resolve(path) === tsconfig ? text : sys.readFile(path)),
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
    // Only this host can read a referenced project from its source, as an editor does, so that nothing has to be built.
    const host = ts.createWatchCompilerHost(
      tsconfig,
      {},
      system,
      ts.createAbstractBuilder,
      () => {},
      () => {},
    );
    host.useSourceOfProjectReferenceRedirect = () => true;
    host.afterProgramCreate = () => {};
    const watch = ts.createWatchProgram(host);
    const program = watch.getProgram().getProgram();
    watch.close();
    return {
      hasFiles: program.getRootFileNames().length > 0,
      config: errorsIn(program.getConfigFileParsingDiagnostics()),
      program: errorsIn([...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()]),
      code: errorsIn([...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]),
    };
  };
}
