const TOKEN =
  /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^'"$()\n]*\)|\/\*[^]*?(?:\*\/|$)|\/\/.*|[#@]\{[^{}\n]*\}|\$/g;

/** Blanks line comments and turns variables into names, so that SCSS and Less parse. Offsets are kept. */
export const scssAsCss = (text: string): string =>
  text.replace(TOKEN, (token) => {
    if (token.startsWith('//')) return ' '.repeat(token.length);
    return /^[$#@]/.test(token) ? '_'.repeat(token.length) : token;
  });
