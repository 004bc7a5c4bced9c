// esbuild turns each file into the body of a CommonJS module, in two passes. The first removes the types and prints
// the code in a regular form. The second converts the imports and exports.
import { compileFunction } from 'node:vm';
import { DebtError, messageOf } from '@nx-debt/core';
import type { TransformFailure, TransformOptions, TransformResult } from 'esbuild';
import { parseJsonc, parseYaml } from './parse-data';
import { isTypeScript } from './resolve-import';

export interface SourceFile {
  /** Names the file in errors. Its extension gives the language. */
  label: string;
  text: string;
  isInstalled: boolean;
}

export interface Compiled {
  /** A `module` is strict, and its code is a generator's that yields each specifier that it imports. */
  format: 'json' | 'commonjs' | 'module';
  /** Undefined if the file runs as it is. */
  code?: string;
  sourceMap?: string;
  /** It awaits at its top level. */
  isAsync?: boolean;
}

/** The names by which compiled code reaches the loader. */
export const META = '__nxDebtMeta';
export const IMPORT = '__nxDebtImport';
export const CHECK_NAMES = '__nxDebtCheckNames';

// esbuild writes no CommonJS that awaits at its top level, and leaves `import()` to Node. So both words pass it
// disguised as variables. What is left of a disguise is undone afterwards, which also restores strings.
const AWAIT_WORD = /(?<![\w$#]|[^.]\.)await (?!=|as )/g;
const IMPORT_WORD = /(?<![\w$#])import(?=\s*\()/g;
const AWAIT_DISGUISE = '$nxDebtAwait';
const IMPORT_DISGUISE = '$nxDebtImport';
/** Keeps the file's own calls apart from those that esbuild makes of its imports. */
const REQUIRE_DISGUISE = '$nxDebtRequire';

/** The line that esbuild makes of an import statement. No line starts inside a string, since templates are lowered. */
const IMPORT_LINE = /^(var \S+ = |__reExport\d*\(\S+ )?(__toESM\d*\()?require\((".*"|'.*')\)(.*);$/gm;

/** A package's ES module may test for these names to learn its format. The team's own may use them. */
const COMMONJS_NAMES = ['module', 'exports', 'require', '__filename', '__dirname'];

type Pass = [code: string, options: TransformOptions];

const esbuild = (): typeof import('esbuild') => require('esbuild') as typeof import('esbuild');

function parses(functionBody: string): boolean {
  try {
    compileFunction(functionBody);
    return true;
  } catch {
    return false;
  }
}

/** As Node detects a file's format: it is CommonJS unless only an ES module can be written so. */
const isCommonJs = ({ label, text }: SourceFile): boolean =>
  !isTypeScript(label.toLowerCase()) && !/\.mjs$/i.test(label) && parses(text);

function withoutEsbuild(source: SourceFile): Compiled | undefined {
  const { label, text } = source;
  if (/\.(ya?ml|jsonc?)$/i.test(label)) {
    const parse = /\.ya?ml$/i.test(label) ? parseYaml : parseJsonc;
    return { format: 'json', code: JSON.stringify(parse(label, text) ?? null) };
  }
  return text.search(IMPORT_WORD) < 0 && isCommonJs(source) ? { format: 'commonjs' } : undefined;
}

function firstPass({ label, text, isInstalled }: SourceFile): Pass {
  const options: TransformOptions = {
    loader: /\.tsx$/i.test(label) ? 'tsx' : isTypeScript(label.toLowerCase()) ? 'ts' : 'js',
    platform: 'neutral',
    target: 'node20',
    supported: { 'template-literal': false, 'for-await': false },
    legalComments: 'none',
    sourcemap: !isInstalled && 'inline',
    sourcesContent: false,
  };
  return [text.replace(/^#!/, '//'), options];
}

function secondPass(source: SourceFile, { code }: TransformResult): Pass {
  const define: Record<string, string> = {
    'import.meta': META,
    [IMPORT_DISGUISE]: IMPORT,
    require: REQUIRE_DISGUISE,
  };
  let disguised = code.replace(IMPORT_WORD, IMPORT_DISGUISE);
  if (!isCommonJs(source)) {
    disguised = disguised.replace(AWAIT_WORD, `${AWAIT_DISGUISE} * `);
    if (source.isInstalled && !isTypeScript(source.label))
      for (const name of COMMONJS_NAMES) define[name] = 'undefined';
  }
  const supported = { 'template-literal': false };
  return [
    disguised,
    { format: 'cjs', platform: 'neutral', supported, define, sourcemap: !source.isInstalled },
  ];
}

function yieldImport(_: string, start = '', open = '', specifier: string, close: string): string {
  const imported = `${open}yield ${specifier}${close}`;
  // esbuild reads named imports from a variable with this prefix. `import * as all` keeps its own name.
  const hasNames = start.startsWith('var import_');
  return hasNames ? `${start}${CHECK_NAMES}(${specifier}, ${imported});` : `${start}${imported};`;
}

function finish(source: SourceFile, result: TransformResult): Compiled {
  const format = isCommonJs(source) ? 'commonjs' : 'module';
  if (format === 'commonjs' && !result.code.includes(IMPORT)) return { format };
  const code = (format === 'module' ? result.code.replace(IMPORT_LINE, yieldImport) : result.code)
    .replaceAll(IMPORT_DISGUISE, 'import')
    .replaceAll(REQUIRE_DISGUISE, 'require');
  return {
    format,
    code: code.replaceAll(`${AWAIT_DISGUISE} * `, 'await '),
    sourceMap: result.map || undefined,
    // `await (a)` would parse as a call, but `await 0 * (a)` parses only where it really awaits.
    isAsync:
      code.includes(AWAIT_DISGUISE) &&
      !parses(`(function* () {${code.replaceAll(AWAIT_DISGUISE, 'await 0')}})`),
  };
}

function explain({ label }: SourceFile, error: unknown): unknown {
  const [first] = (error as Partial<TransformFailure>).errors ?? [];
  return first?.location
    ? new DebtError(`${label}:${first.location.line}: syntax error: ${first.text}`)
    : new DebtError(`${label}: esbuild could not run: ${messageOf(error)}`);
}

export async function compile(source: SourceFile): Promise<Compiled> {
  const plain = withoutEsbuild(source);
  if (plain) return plain;
  const { transform } = esbuild();
  try {
    const regular = await transform(...firstPass(source));
    return finish(source, await transform(...secondPass(source, regular)));
  } catch (error) {
    throw explain(source, error);
  }
}

/** For `require`, which cannot wait. Its first use costs more, since esbuild starts a thread for it. */
export function compileSync(source: SourceFile): Compiled {
  const plain = withoutEsbuild(source);
  if (plain) return plain;
  const { transformSync } = esbuild();
  try {
    const regular = transformSync(...firstPass(source));
    return finish(source, transformSync(...secondPass(source, regular)));
  } catch (error) {
    throw explain(source, error);
  }
}

const LOAD = new RegExp(
  `\\b(?:require\\d*|${IMPORT}|${META}\\.resolve|getBuiltinModule|yield(?= ['"]))\\b(?:[( ]['"]([^'"\\n]+)['"][),;])?`,
  'g',
);

/**
 * Every module that compiled code may load, with undefined for one whose name it does not spell out.
 * Unlike `namedIn` it must miss none, so it also takes what only a string or a comment says.
 */
export const mayLoad = (code: string): (string | undefined)[] =>
  [...code.matchAll(LOAD)].map(([, specifier]) => specifier);

const COMMENT_OR_STRING = /(?:^|\s)\/\/.*|^\s*\/?\*.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/;
const MODULE_USE = new RegExp(
  `(?<call>\\brequire\\d*\\(|${IMPORT}\\(|\\byield )\\s*['"\`](?<specifier>[^'"\`\\n]+)['"\`](?=\\s*[,);])`,
);
const VARIABLE_USE = /process\d*(?:\.default)?\.env\??(?:\.|\[['"`](?=\w+['"`]\]))(?<variable>\w+)/;
const USE = new RegExp([COMMENT_OR_STRING, MODULE_USE, VARIABLE_USE].map((it) => it.source).join('|'), 'gm');

/**
 * The modules and environment variables that compiled code spells out, which it may not use until a rule runs.
 * Hashing these ahead lets such a rule be cached. One that is missed here is still noticed when it is used.
 */
export function namedIn(code: string): {
  modules: { specifier: string; isImport: boolean }[];
  env: string[];
} {
  const uses = [...code.matchAll(USE)].map(({ groups = {} }) => groups);
  return {
    modules: uses.flatMap(({ call, specifier }) =>
      specifier ? { specifier, isImport: !call?.startsWith('require') } : [],
    ),
    env: uses.flatMap(({ variable }) => variable ?? []),
  };
}
