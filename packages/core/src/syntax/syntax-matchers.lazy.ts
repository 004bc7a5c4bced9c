export { findImports, findJsImportFrom } from './imports/match-imports';
export { importedSpecifiers } from './imports/imported-specifiers';
export { patternProblem } from './patterns/compile-pattern';
export { findPattern } from './patterns/find-pattern';
export { domMatch, findAttributesInTag } from './tags/match-tags';
export { findUses } from './imports/uses';
export { findPatternFrom, openPattern } from './patterns/from-package';
export { scriptsOf } from './source/blocks';
