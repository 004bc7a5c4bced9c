import type { SourceFile } from '../../match/helper-types';
import { typeOf } from '../source/file-type';
import { remember } from '../source/remember';
import type { Tag } from './tag';

type Reader = typeof import('./read-markup.lazy');

export const readMarkup: Reader['readMarkup'] = (text, dialect) =>
  (require('./read-markup.lazy') as Reader).readMarkup(text, dialect);

export const markupOf = remember(({ path, content }: SourceFile): Tag[] =>
  readMarkup(content, typeOf(path) === 'svelte' ? 'svelte' : 'html'),
);
