import type { StyleDialect } from '../../languages';
import { disguise } from './stand-ins';
import { COMMENT, INTERPOLATION, STRING, URL } from './tokens';

const OPAQUE = `${COMMENT}|\\\\[^]|(${STRING}|${URL})`;
/** `&-title` makes a new name of its parent's. */
const SUFFIX = /&(?=[\w-]|[#@]\{)/.source;
/** `$variable`, `%placeholder`, and the dot of `module.member(` and `module.$variable`. */
const SCSS = /\$|(?<![\w%)}])%(?=[A-Za-z_#-])|(?<=\w)\.(?=\$|[A-Za-z_][\w-]*\()/.source;
/** An `@name` is an at-rule only at the start of a statement, and without a colon after it. */
const LESS = /@(?=[\w-]+(?::|\s+:\s))|@(?<!(?:^|[;{}]|\*\/|\/\/.*\n)\s*@)/.source;

const TOKENS = {
  scss: new RegExp(`${OPAQUE}|(${INTERPOLATION}|${SUFFIX}|${SCSS})`, 'g'),
  less: new RegExp(`${OPAQUE}|(${INTERPOLATION}|${SUFFIX}|${LESS})`, 'g'),
};
const INTERPOLATIONS = new RegExp(INTERPOLATION, 'g');

/** Turns the variables, placeholders and interpolations of SCSS and Less into names. Offsets are kept. */
export function asCss(text: string, dialect: StyleDialect): string {
  if (dialect === 'css') return text;
  return text.replace(TOKENS[dialect], (token, quoted?: string, foreign?: string) => {
    if (quoted) return token.replace(INTERPOLATIONS, disguise);
    return foreign ? disguise(token) : token;
  });
}
