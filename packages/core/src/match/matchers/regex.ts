import { toRegExp } from '../../config/values';
import { messageOf } from '../../errors';
import { regexSearch } from '../find-text';
import type { Matcher } from './matcher';

export const regex: Matcher<string | RegExp> = {
  prepare(values) {
    const regexes = values.map(toRegExp);
    // A run that finds everything in the cache needs no search.
    let searches: ReturnType<typeof regexSearch>[] | undefined;
    return ({ content }) => (searches ??= regexes.map(regexSearch)).flatMap((search) => search(content));
  },
  problem(value) {
    try {
      toRegExp(value);
      return undefined;
    } catch (error) {
      return `${messageOf(error)}. Escape special characters, or use "text" for a literal.`;
    }
  },
};
