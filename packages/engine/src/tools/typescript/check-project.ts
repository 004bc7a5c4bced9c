import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { DebtError, type Lines, type Reported, indexLines } from '@nx-debt/core';
import { applyEdits, modify, parse } from 'jsonc-parser';
import { isFile, leadsOut, pathFrom, readText } from '../../files';
import { checksOf } from '../settings/tsconfig-settings';
import type { Compile, Diagnostic, ProjectRequest, ProjectResult } from './protocol';
import { withoutRepeats } from './without-repeats';

/** "The files list is empty" and "No inputs were found": in another revision, there may be nothing to check yet. */
const NO_INPUTS = [18002, 18003];

/** The path without links, also if it does not exist. */
function realPath(path: string, known: Map<string, string>): string {
  let real = known.get(path);
  if (real === undefined) {
    try {
      real = realpathSync.native(path);
    } catch {
      real = dirname(path) === path ? path : join(realPath(dirname(path), known), basename(path));
    }
    known.set(path, real);
  }
  return real;
}

/** The compiler counts offsets in the text as it is saved, without a byte-order mark. */
function linesOf(file: string): Lines {
  const bytes = readFileSync(file);
  const text = bytes.includes(0) ? (readText(file) ?? '') : bytes.toString().replace(/^\ufeff/, '');
  return indexLines(text.replace(/\r(?!\n)/g, '\n'));
}

/** The compiler reads some files only for what they declare. */
function isChecked(path: string, { checkJs, skipLibCheck }: Record<string, unknown>): boolean {
  if (/\.d\.[cm]?ts$/.test(path)) return !skipLibCheck;
  return !/\.[cm]?jsx?$/.test(path) || !!checkJs || /\/\/\/?\s*@ts-check\b/.test(readText(path) ?? '');
}

/** Checks one tsconfig in the working directory, with the request's options laid over it. */
function checkOne(compile: Compile, request: ProjectRequest): ProjectResult & { references: string[] } {
  const checkout = process.cwd();
  const tsconfig = resolve(request.tsconfig);
  const written = readText(tsconfig)?.trim() || '{}';
  const options = {
    ...request.compilerOptions,
    noEmit: true,
    emitDeclarationOnly: false,
    // With the incremental state, this would leave errors out.
    assumeChangesOnlyAffectDirectDependencies: false,
  };
  const text = Object.entries(options).reduce(
    (result, [name, value]) => applyEdits(result, modify(result, ['compilerOptions', name], value, {})),
    request.exclude ? applyEdits(written, modify(written, ['exclude'], request.exclude, {})) : written,
  );

  const read = new Set<string>();
  const reals = new Map<string, string>();
  const onRead = (path: string): void => {
    const own = pathFrom(checkout, realPath(resolve(path), reals));
    if (!leadsOut(own) && !/(^|\/)node_modules\//.test(own) && isFile(own)) read.add(own);
  };
  const { hasFiles, config, program, syntax, code } = compile({
    tsconfig,
    text,
    stateFile: request.stateFile,
    onRead,
  });
  const broken = config.filter((it) => !NO_INPUTS.includes(it.code));
  if (broken.length > 0)
    throw new DebtError(
      broken.map((it) => `${request.tsconfig}: error TS${it.code}: ${it.message}`).join('\n'),
    );

  const lines = new Map<string, Lines>();
  const toFinding = (
    { code: number, message, file, start, end }: Diagnostic,
    isFatal?: boolean,
  ): Reported => {
    const finding = { path: request.tsconfig, code: `TS${number}`, message, isFatal };
    // The tsconfig's own text was changed, so its offsets say nothing.
    if (!file || resolve(file) === tsconfig || start === undefined || start < 0 || !isFile(file))
      return finding;
    if (!lines.has(file)) lines.set(file, linesOf(file));
    const [from, to] = [start, end ?? start].map((offset) => lines.get(file)?.position(offset));
    return {
      ...finding,
      path: pathFrom(checkout, realPath(resolve(file), reals)),
      ...from,
      endLine: to?.line,
      endColumn: to?.column,
    };
  };
  const { references = [] } = (parse(written) ?? {}) as { references?: { path: string }[] };
  const checks = { ...checksOf(tsconfig), ...options };
  const isSolution = !hasFiles;
  return {
    hasFiles,
    findings: isSolution
      ? []
      : [...program.map((it) => toFinding(it, true)), ...[...syntax, ...code].map((it) => toFinding(it))],
    unparsed: [...new Set(syntax.map((it) => toFinding(it).path))],
    references: (isSolution ? references : []).map(({ path }) => {
      const target = resolve(dirname(tsconfig), path);
      return pathFrom(checkout, isFile(target) ? target : join(target, 'tsconfig.json'));
    }),
    read: [...read],
    checked: [...read].filter((path) => isChecked(path, checks)).sort(),
    checks: JSON.stringify(
      Object.entries(checks)
        .filter(([, value]) => value !== null)
        .sort(),
    ),
  };
}

/** Checks a tsconfig, or if it has no files of its own, those that it refers to. */
export function checkProject(compile: Compile, request: ProjectRequest): ProjectResult {
  const tsconfigs = new Set([request.tsconfig]);
  const results: ProjectResult[] = [];
  for (const tsconfig of tsconfigs) {
    // The state is that of the first alone.
    const { references, ...result } = checkOne(
      compile,
      tsconfig === request.tsconfig ? request : { tsconfig, compilerOptions: request.compilerOptions },
    );
    results.push(result);
    for (const path of references) if (isFile(path)) tsconfigs.add(path);
  }
  return {
    hasFiles: results.some(({ hasFiles }) => hasFiles),
    findings: withoutRepeats(results.map(({ findings }) => findings)),
    unparsed: results.flatMap(({ unparsed }) => unparsed),
    checked: results.flatMap(({ checked }) => checked),
    checks: results.map(({ checks }) => checks).join(),
    read: results.flatMap(({ read }) => read),
  };
}
