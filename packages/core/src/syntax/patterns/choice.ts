import type { Span } from '../../match/helper-types';
import { type TextTest, always } from '../source/text-tests';

interface Spelling {
  text: string;
  mayOccur: TextTest;
}

/** A part of a pattern that a file may spell in other ways. The first is the pattern's own. */
export interface Choice extends Span {
  spellings: Spelling[];
}

export const has =
  (regex: RegExp): TextTest =>
  (text) =>
    regex.test(text);

/** Something that a file may have, and the pattern leaves out. */
export const optional = (at: number, text: string, mayOccur: TextTest): Choice => ({
  offset: at,
  end: at,
  spellings: [
    { text: '', mayOccur: always },
    { text, mayOccur },
  ],
});

export const oneOf = (at: number, words: string[]): Choice => ({
  offset: at,
  end: at,
  spellings: ['', ...words].map((text) => ({ text, mayOccur: (content) => content.includes(text) })),
});
