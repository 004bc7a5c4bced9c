import { compileFunction } from 'node:vm';
import { DebtError, messageOf } from '@nx-debt/core';
import { parseJsonc, parseYaml } from './parse-data';

/** A config file, or a file that one imports, as the body of a function. */
export interface Compiled {
  code: string;
  /** Its static imports, which are loaded before it runs. */
  imports: string[];
  /** What it seems to load by a call. A rule may do that long after the config has run. */
  calls: string[];
  /** The environment variables that it names. */
  env: string[];
  /** It may run code later than its call, end the process, or load something that was not read with it. */
  reachesOut: boolean;
}

/** The specifier that stands for `import.meta`. */
export const META = 'nx-debt:meta';

const REQUIRE_MASK = '__maskedRequire__';
const META_MASK = '__maskedImportMeta__';

const REACHING_OUT =
  /\b(async|await|then|Promise|set(Timeout|Interval|Immediate)|queueMicrotask|global(This)?|eval|Function|Atomics|fetch)\b|\bprocess\b(?!\.env)/;

const DEFINE_CONFIG = /^((?:\/\/.*\n|\n)*)import \{ defineConfig \} from ['"]nx-debt['"];?/;
const TYPE_COMMENT = /^\/\*\* @type \{.*\} \*\/$/gm;

const captures = (text: string, regex: RegExp): string[] => [
  ...new Set([...text.matchAll(regex)].map((match) => match[1] as string)),
];

/**
 * Sucrase turns imports into `require` calls and leaves `import.meta` alone. Masking both words first tells
 * its calls from the user's, and code from strings: a mask that sucrase did not rewrite is put back.
 */
function transform(label: string, text: string): Pick<Compiled, 'code' | 'imports'> {
  const { transform: run } = require('./sucrase.lazy') as typeof import('./sucrase.lazy');
  const masked = text
    .replace(/^#!/, '//')
    .replace(/(?<!\bimport\s+[\w$]+\s*=\s*)\brequire\b/g, REQUIRE_MASK)
    .replace(/\bimport\.meta\b/g, META_MASK);
  const source = masked.includes(META_MASK) ? `import ${META_MASK} from '${META}';${masked}` : masked;
  try {
    const transforms = /\.[cm]?tsx?$/.test(label)
      ? (['typescript', 'imports'] as const)
      : (['imports'] as const);
    const code = run(source, { transforms: [...transforms], disableESTransforms: true })
      .code.replaceAll(
        'Promise.resolve().then(() => _interopRequireWildcard(require(',
        'Promise.resolve().then(() => (__importLater(',
      )
      .replace(/\brequire\(/g, '__imported(')
      .replaceAll(REQUIRE_MASK, 'require')
      .replaceAll(META_MASK, 'import.meta');
    return {
      // Only a module is strict without saying so.
      code: /^\s*(import|export)\b/m.test(text) ? code : code.replace('"use strict";', ''),
      imports: captures(code, /__imported\(['"](.+?)['"]\)/g),
    };
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    throw new DebtError(
      `${label}${line ? `:${line}` : ''}: syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`,
    );
  }
}

function isScript(code: string): boolean {
  try {
    return Boolean(compileFunction(code));
  } catch {
    return false;
  }
}

/** Most configs import at most defineConfig and have one export. Rewriting those two spares loading sucrase. */
function rewriteSimple(text: string): Pick<Compiled, 'code' | 'imports'> | undefined {
  const body = text.replace(DEFINE_CONFIG, "$1const { defineConfig } = require('nx-debt');");
  const code = `'use strict';${body.replace(/^export default(?=\s)(?!\s+(async|function|class)\b)/m, 'module.exports =')}`;
  // Only if the rewrite is what makes it a script was that line the one export, and not part of a string.
  return !/\bimport\s*\(/.test(text.replace(TYPE_COMMENT, '')) && isScript(code) && !isScript(body)
    ? { code, imports: [] }
    : undefined;
}

export function compile(label: string, text: string): Compiled {
  const parse = /\.ya?ml$/.test(label) ? parseYaml : /\.jsonc?$/.test(label) ? parseJsonc : undefined;
  if (parse) {
    const json = JSON.stringify(parse(label, text) ?? null);
    return {
      code: `module.exports = JSON.parse(${JSON.stringify(json)});`,
      imports: [],
      calls: [],
      env: [],
      reachesOut: false,
    };
  }
  const isPlain = /\.c?js$/.test(label) && !/\b(import|export)\b|^#!/.test(text);
  return {
    ...(isPlain
      ? { code: text, imports: [] }
      : (/\.m?js$/.test(label) && rewriteSimple(text)) || transform(label, text)),
    calls: captures(text, /\b(?:require|import)\s*\(\s*['"`]([^'"`$\n]+)['"`]/g),
    reachesOut: REACHING_OUT.test(text) || /\b(require|import)\s*\(\s*[^'"\s]/.test(text),
    env: captures(text, /\bprocess\.env\??(?:\.|\[['"])(\w+)/g),
  };
}
