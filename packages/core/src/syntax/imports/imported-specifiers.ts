import type { SourceFile } from '../../match/helper-types';
import { scriptsOf } from '../source/blocks';
import { importsOf } from './read-imports';

export const importedSpecifiers = (file: SourceFile): string[] =>
  scriptsOf(file).flatMap((script) => importsOf(script).map(({ specifier }) => specifier));
