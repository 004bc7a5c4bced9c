import type { SourceFile } from '../../match/helper-types';
import { dialectOf } from '../source/file-type';
import { remember } from '../source/remember';

type Reader = typeof import('./read-markup.lazy');

export const readMarkup: Reader['readMarkup'] = (text, dialect) =>
  (require('./read-markup.lazy') as Reader).readMarkup(text, dialect);

export const markupOf = remember(({ path, content }: SourceFile) => readMarkup(content, dialectOf(path)));
