// Sources of regular expressions for the parts of a stylesheet in which punctuation means nothing.

export const INTERPOLATION: string = /[#@]\{(?:[^{}]|\{[^{}]*\})*\}/.source;
const quoted = (quote: string): string =>
  `${quote}(?:\\\\[^]|${INTERPOLATION}|(?!${INTERPOLATION})[^${quote}\\\\\\n])*${quote}`;
export const STRING = `${quoted('"')}|${quoted("'")}`;
export const COMMENT: string = /\/\*[^]*?(?:\*\/|$)|\/\/.*/.source;
/** With a quote, a space or a `$` outside an interpolation, it is a call like any other. */
export const URL = `\\burl\\(\\s*(?:${INTERPOLATION}|(?!${INTERPOLATION})[^'"$()\\s])*\\s*\\)`;
