import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TypeScript from 'typescript';
import { checkIncrementally, codeErrors } from './incremental';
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

  return ({ tsconfig, text, stateFile, onRead }) => {
    const { sys } = ts;
    // The state spells paths from its own folder, so it seems to lie beside the tsconfig in every tree.
    const buildInfo = `${tsconfig}.nx-debt.tsbuildinfo`;
    const found = new Map<string, string>();
    const read = (path: string): string | undefined => {
      if (resolve(path) === buildInfo) return undefined;
      onRead(path);
      const content = resolve(path) === tsconfig ? text : sys.readFile(path);
      if (content !== undefined) found.set(resolve(path), content);
      return content;
    };
    const exists = (path: string): true => (found.set(resolve(path), found.get(resolve(path)) ?? ''), true);
    const noWatcher = (): TypeScript.FileWatcher => ({ close() {} });
    const system: TypeScript.System = {
      ...sys,
      watchFile: noWatcher,
      watchDirectory: noWatcher,
      write() {},
      writeFile() {},
      readFile: read,
      fileExists: (path) => sys.fileExists(path) && exists(path),
      readDirectory(path, ...rest) {
        const files = sys.readDirectory(path, ...rest);
        // The host answers from its listings whether a file exists.
        for (const file of files) if (/\.([cm]?[jt]sx?|json)$/.test(file)) exists(file);
        return files;
      },
    };
    // Only this host can read a referenced project from its source, as an editor does, so that nothing has to be built.
    const host = ts.createWatchCompilerHost<TypeScript.BuilderProgram>(
      tsconfig,
      stateFile ? { incremental: true, tsBuildInfoFile: buildInfo } : {},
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
      syntax: errorsIn(program.getSyntacticDiagnostics()),
      code: errorsIn(stateFile ? checkIncrementally(ts, program, found, stateFile) : codeErrors(program)),
    };
  };
}
