import { toList } from '../../collections';
import type { RecordHits, SourceFile, Span } from '../../match/helper-types';
import type { Block } from '../source/block';
import { isScript, partsOf, scriptsOf } from '../source/blocks';
import { accepts, toChoices } from '../source/filter';
import { noteUnparsed } from '../source/note-unparsed';
import { faultsIn } from '../source/parse';
import { remember } from '../source/remember';
import { type TextTest, hasWord, occurs } from '../source/text-tests';
import { type Import, bindsOneOf, importsOf } from './read-imports';

/** The places of the imports that hold no syntax error. */
export const soundSpans = (imports: Import[]): Span[] =>
  imports.flatMap(({ node, span }) => (faultsIn(node).every((it) => it.is(';')) ? span : []));

const COMMENT = /\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\//.source;
const STRING = /'[^'\\\n]*'|"[^"\\\n]*"/.source;
const ENDING = /(?:[ \t]*with\s*\{[^{}]*\})?(?:[ \t]*;)?/.source;
const IMPORT = `import\\b(?:[\\w$\\s{},*]|${COMMENT}){0,5000}(?:${STRING})${ENDING}`;
const HEADER_PART = new RegExp(`[\\s;]*(?:(${IMPORT})|['"]use [a-z]+['"]|#!.*|//.*|/\\*[^]*?\\*/)`, 'y');

/**
 * Cuts the plain `import` statements off the top of a script. No string or comment can enclose them,
 * so each can be parsed alone, at a fraction of the cost of the file.
 */
const splitHeader = remember(({ grammar, start, text }: Block): { statements: Block[]; rest: string } => {
  const statements: Block[] = [];
  let end = (HEADER_PART.lastIndex = 0);
  for (let match = HEADER_PART.exec(text); match; match = HEADER_PART.exec(text)) {
    end = HEADER_PART.lastIndex;
    if (match[1]) statements.push({ grammar, start: start + end - match[1].length, text: match[1] });
  }
  return { statements, rest: text.slice(end) };
});

function importsInScript(file: SourceFile, script: Block, mayMatch: TextTest): Import[] {
  const { statements, rest } = splitHeader(script);
  return (mayMatch(rest) ? [script] : statements.filter(({ text }) => mayMatch(text))).flatMap((block) => {
    const imports = importsOf(block);
    noteUnparsed(file, block, soundSpans(imports), mayMatch);
    return imports;
  });
}

/** The file's imports in order, without those in text that fails the test. */
function importsIn(file: SourceFile, mayMatch: TextTest): Import[] {
  if (!mayMatch(file.content)) return [];
  for (const { like, start, text } of partsOf(file).foreign)
    if (isScript(like) && mayMatch(text)) file.noteUnparsed?.(start);
  return scriptsOf(file)
    .flatMap((script) => importsInScript(file, script, mayMatch))
    .sort((a, b) => a.span.offset - b.span.offset);
}

/** The characters before and after a package's name. A broken import may have lost one of its quotes. */
const QUOTED = /^(['"`][^\w.-]?|[\s(]?['"`/])$/;

const namesOf = (packages: string[]): string[] => packages.map((name) => name.replace(/\/$/, ''));

export const mentionsPackage =
  (packages: string[]): TextTest =>
  (text) =>
    namesOf(packages).some((name) =>
      occurs(text, name, (at) => QUOTED.test(text.charAt(at - 1) + text.charAt(at + name.length))),
    );

/** The one of the packages that a specifier names, itself or by a subpath. */
export const packageOf = (specifier: string, packages: string[]): string | undefined =>
  namesOf(packages).find((name) => specifier === name || specifier.startsWith(`${name}/`));

export const importsFrom = (file: SourceFile, packages: string[]): Import[] =>
  importsIn(file, mentionsPackage(packages)).filter(({ specifier }) => packageOf(specifier, packages));

export const findImports = (file: SourceFile, packages: string[]): Span[] =>
  importsFrom(file, packages).map(({ span }) => span);

type Names = string | readonly (string | null)[] | null | undefined;

/** Undefined stands for any name. */
function toNames(name: Names): string[] | undefined {
  const names = toList(name ?? null);
  if (names.length === 0 || names.some((entry) => !entry || entry === '*')) return undefined;
  if (names.every((entry) => typeof entry === 'string')) return names;
  throw new TypeError(
    `findJsImportFrom: the name must be a string or a list of strings, got ${String(name)}`,
  );
}

// These only decide whether to parse. They capture what may be a specifier, or nothing if a comment is in the way.
const SPECIFIER = /\b(?:from|import)\s*(?=['"]([^'"\n]*)|\/[/*])/g;
const WHOLE_MODULE =
  /(?:\*\s*as\s+\S+\s+from|\bimport\s*\(|\bimport\s[\w$\s]+=\s*require\s*\()\s*(?=['"`]([^'"`\n]*)|\/[/*])/g;

export function findJsImportFrom(
  file: SourceFile,
  record: RecordHits,
  name: Names,
  from?: string | RegExp | null,
): number {
  const names = toNames(name);
  const sources = toChoices(from ?? '', 'findJsImportFrom: the source');
  const isSource = (specifier: string): boolean =>
    sources.some((source) =>
      typeof source === 'string' ? specifier.includes(source) : accepts([source], specifier),
    );
  const mentions = (text: string, regex: RegExp): boolean =>
    [...text.matchAll(regex)].some(([, specifier]) => specifier === undefined || isSource(specifier));
  const mayMatch: TextTest = (text) =>
    sources.some((source) => typeof source !== 'string' || text.includes(source)) &&
    (((!names || names.some((entry) => hasWord(text, entry))) && mentions(text, SPECIFIER)) ||
      mentions(text, WHOLE_MODULE));

  const hits = importsIn(file, mayMatch)
    .filter((it) => it.kind === 'import' && isSource(it.specifier) && (!names || bindsOneOf(it, names)))
    .map(({ span }) => span);
  return record(hits, true);
}
