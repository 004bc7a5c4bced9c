import type { RecordHits, SourceFile, Span, SyntaxHelpers, SyntaxPattern } from '../match/helper-types';
export { forFiles } from './patterns/pattern-config';
export { isGenerated } from './source/is-generated';

type Matchers = typeof import('./syntax-matchers.lazy');

let loaded: Matchers | undefined;
const matchers = (): Matchers => (loaded ??= require('./syntax-matchers.lazy') as Matchers);

/** The helpers of `matchRule` that read syntax. Making them loads nothing. */
export function syntaxHelpers(file: SourceFile, record: RecordHits): SyntaxHelpers {
  return {
    findJsImportFrom: (name, from) => matchers().findJsImportFrom(file, record, name, from),
    findAttributesInTag: (attributes, tag) => matchers().findAttributesInTag(file, record, attributes, tag),
    domMatch: {
      tag: (filter) => matchers().domMatch(file, record).tag(filter),
      attribute: (name, value) => matchers().domMatch(file, record).attribute(name, value),
      count: () => matchers().domMatch(file, record).count(),
      find: () => matchers().domMatch(file, record).find(),
    },
  };
}

/** Where the file imports one of the packages or a subpath, in the file's order. */
export function findImports(file: SourceFile, packages: string[]): Span[] {
  return matchers().findImports(file, packages);
}

/** Where an ast-grep pattern or rule object matches, in the file's order. */
export function findPattern(file: SourceFile, pattern: SyntaxPattern): Span[] {
  return matchers().findPattern(file, pattern);
}

/** Why the pattern is invalid in every supported language, if it is. */
export function patternProblem(pattern: SyntaxPattern): string | undefined {
  return matchers().patternProblem(pattern);
}

/** What a script imports, re-exports from or requires. */
export function importedSpecifiers(file: SourceFile): string[] {
  return matchers().importedSpecifiers(file);
}

/** The code of a component's scripts. */
export function scriptTexts(file: SourceFile): string[] {
  return matchers()
    .scriptsOf(file)
    .map(({ text }) => text);
}

/** The references to what the file imports from the packages, or to these names of theirs. */
export function findUses(file: SourceFile, packages: string[], names?: string[]): Span[] {
  return matchers().findUses(file, packages, names);
}

/** Where a pattern matches whose first name is imported from one of the packages, however the file spells it. */
export function findPatternFrom(file: SourceFile, pattern: SyntaxPattern, packages: string[]): Span[] {
  return matchers().findPatternFrom(file, pattern, packages);
}

/** Whether `from` has a name to look for in the pattern. */
export function hasName(pattern: SyntaxPattern): boolean {
  return matchers().openPattern(pattern, []) !== undefined;
}
