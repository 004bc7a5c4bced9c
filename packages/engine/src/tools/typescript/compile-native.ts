import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Compile, Diagnostic } from './protocol';

// What is used of TypeScript 7's API. In 7.0 it lies under `unstable/`, and some members have other names.
interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
}
type Json = Record<string, unknown>;
type Kind = 'ConfigFileParsing' | 'Program' | 'Global' | 'Syntactic' | 'Semantic' | 'Declaration';
type Open = (params: { openProjects: string[] }) => {
  getProjects(): {
    rootFiles?: string[];
    parsedCommandLine: { fileNames?: string[] | null; options?: Json };
    compilerOptions?: Json;
    program: Record<`get${Kind}Diagnostics`, () => NativeDiagnostic[]>;
  }[];
};
type Api = new (options: object) => { createSnapshot?: Open; updateSnapshot: Open; close(): void };

const ERROR = 1;

const flatten = ({ text, messageChain = [] }: NativeDiagnostic, indent = ''): string =>
  [indent + text, ...messageChain.map((it) => flatten(it, `${indent}  `))].join('\n');

/** TypeScript 7, which is a native program with a JavaScript client. */
export async function nativeCompiler(folder: string, version: string): Promise<Compile> {
  const own = createRequire(join(folder, 'package.json'));
  const { name } = own('./package.json') as { name: string };
  const prefix = version.startsWith('7.0.') ? `${name}/unstable` : name;
  const load = (part: string): Promise<unknown> =>
    import(pathToFileURL(own.resolve(`${prefix}/${part}`)).href);
  const [{ API }, { serverFS }] = (await Promise.all([load('sync'), load('fs')])) as [
    { API: Api },
    { serverFS?: Record<'useOS' | 'noop', symbol> },
  ];
  const fromDisk = serverFS?.useOS;

  return ({ tsconfig, text, onRead }) => {
    const fs = {
      readFile: (path: string) => (onRead(path), resolve(path) === tsconfig ? text : fromDisk),
      fileExists: () => fromDisk,
      directoryExists: () => fromDisk,
      getAccessibleEntries: () => fromDisk,
      ...(serverFS && {
        realpath: fromDisk,
        stat: fromDisk,
        writeFile: serverFS.noop,
        removeFile: serverFS.noop,
      }),
    };
    const api = new API({ cwd: process.cwd(), fs });
    try {
      const params = { openProjects: [tsconfig] };
      const [project] = (api.createSnapshot?.(params) ?? api.updateSnapshot(params)).getProjects();
      if (!project) throw new Error(`${tsconfig} could not be opened.`);
      const errors = (...kinds: Kind[]): Diagnostic[] =>
        kinds
          .flatMap((kind) => project.program[`get${kind}Diagnostics`]())
          .filter(({ category }) => category === ERROR)
          .map((it) => ({
            code: it.code,
            message: flatten(it),
            file: it.fileName || undefined,
            start: it.pos,
            end: it.end,
          }));
      const { declaration, composite } = project.compilerOptions ?? project.parsedCommandLine.options ?? {};
      return {
        hasFiles: (project.rootFiles ?? project.parsedCommandLine.fileNames ?? []).length > 0,
        config: errors('ConfigFileParsing'),
        program: errors('Program', 'Global'),
        syntax: errors('Syntactic'),
        code: declaration || composite ? errors('Semantic', 'Declaration') : errors('Semantic'),
      };
    } finally {
      api.close();
    }
  };
}
