// The build keeps only the parser: see tools/build/typescript-parser.ts.
export { SyntaxKind, createSourceFile } from 'typescript';
