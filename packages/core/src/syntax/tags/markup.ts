import { markupOfPath } from '../../languages';
import type { SourceFile } from '../../match/helper-types';
import { remember } from '../source/remember';

type Reader = typeof import('./read-markup.lazy');

export const readMarkup: Reader['readMarkup'] = (text, markup) =>
  (require('./read-markup.lazy') as Reader).readMarkup(text, markup);

export const markupOf = remember(({ path, content }: SourceFile) => readMarkup(content, markupOfPath(path)));
