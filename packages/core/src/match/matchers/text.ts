import { spellingsOf } from '../../config/values';
import { findText } from '../find-text';
import type { Matcher } from './matcher';

export const text: Matcher<string> = {
  prepare(texts) {
    const spellings = texts.flatMap(spellingsOf);
    return ({ content }) => spellings.flatMap((spelling) => findText(content, spelling));
  },
};
