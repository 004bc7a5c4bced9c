// The build keeps only the parser: see build/typescript-parser.ts.
export { SyntaxKind, createSourceFile } from 'typescript';
