// The build keeps only the parser and the printer: see tools/build/typescript-parser.ts.
export { SyntaxKind, createPrinter, createSourceFile } from 'typescript';
