import { toList } from '../../collections';
import type { RecordPlace, SourceFile, SyntaxHelpers } from '../../match/helper-types';
import { scriptsOf } from '../source/blocks';
import { accepts, toChoices } from '../source/filter';
import { hasWord, occurs } from '../source/text-tests';
import { type Import, bindsOneOf, importsOf } from './read-imports';

const allImports = (file: SourceFile): Import[] => scriptsOf(file).flatMap(importsOf);

export function findImports(file: SourceFile, packages: string[]): number[] {
  const { content } = file;
  const isQuoted = (name: string): boolean =>
    occurs(content, name, (at) =>
      /^['"`]['"`/]$/.test(content.charAt(at - 1) + content.charAt(at + name.length)),
    );
  const names = packages.map((name) => name.replace(/\/$/, '')).filter(isQuoted);
  if (names.length === 0) return [];
  return allImports(file)
    .filter(({ specifier }) => names.some((name) => specifier === name || specifier.startsWith(`${name}/`)))
    .map(({ offset }) => offset);
}

/** Undefined stands for any name. */
function toNames(name: Parameters<SyntaxHelpers['findJsImportFrom']>[0]): string[] | undefined {
  const names = toList(name ?? null);
  if (names.length === 0 || names.some((entry) => entry == null || entry === '*')) return undefined;
  if (names.every((entry) => typeof entry === 'string')) return names;
  throw new TypeError(
    `findJsImportFrom: the name must be a string or a list of strings, got ${String(name)}`,
  );
}

// These capture what may be a specifier, or nothing if a comment is in the way. They only decide whether to parse.
const SPECIFIER = /\b(?:from|import)\s*(?=['"]([^'"\n]*)|\/[/*])/g;
const WHOLE_MODULE = /(?:\bas\s+[^\s,{}]+\s+from|\b(?:import|require)\s*\()\s*(?=['"`]([^'"`\n]*)|\/[/*])/g;

export function findJsImportFrom(
  file: SourceFile,
  record: RecordPlace,
  name?: string | readonly (string | null)[] | null,
  from?: string | RegExp | null,
): number {
  const { content } = file;
  const names = toNames(name);
  const sources = toChoices(from ?? '', 'findJsImportFrom: the source');
  const isSource = (specifier: string): boolean =>
    sources.some((source) =>
      typeof source === 'string' ? specifier.includes(source) : accepts([source], specifier),
    );
  const mentions = (regex: RegExp): boolean =>
    [...content.matchAll(regex)].some(([, specifier]) => specifier === undefined || isSource(specifier));

  if (sources.every((source) => typeof source === 'string' && !content.includes(source))) return 0;
  const isNamed = !names || names.some((entry) => hasWord(content, entry));
  if (!(isNamed && mentions(SPECIFIER)) && !mentions(WHOLE_MODULE)) return 0;

  const found = allImports(file).find(
    (entry) => entry.kind === 'import' && isSource(entry.specifier) && (!names || bindsOneOf(entry, names)),
  );
  if (!found) return 0;
  record(found.offset, true);
  return 1;
}
