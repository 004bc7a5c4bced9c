/** A cheap test of a file's text. It may pass in vain, but it never fails for a file that matches. */
export type TextTest = (text: string) => boolean;

export const always: TextTest = () => true;

export const allOf =
  (tests: TextTest[]): TextTest =>
  (text) =>
    tests.every((test) => test(text));

export const anyOf =
  (tests: TextTest[]): TextTest =>
  (text) =>
    tests.some((test) => test(text));

/** Whether the literal occurs at an offset that `fits`. */
export function occurs(text: string, literal: string, fits: (offset: number) => boolean): boolean {
  if (literal === '') return true;
  for (let at = text.indexOf(literal); at !== -1; at = text.indexOf(literal, at + 1)) {
    if (fits(at)) return true;
  }
  return false;
}

/** Whether the word occurs other than as part of a longer one. */
export const hasWord = (text: string, word: string): boolean =>
  occurs(text, word, (at) => !/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length)));
