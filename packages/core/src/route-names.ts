// Web frameworks name files and folders with characters that mean something in a glob: `(shop)`, `[...slug]`.

const ESCAPED = /\\./.source;
/** Not an extglob such as `@(a)`, a choice such as `(a|b)`, or a part of a regular expression such as `(a)?`. */
const PARENTHESES = /(?<![@!+*?])\([^()|?*/\\[\]{}]+\)(?![?+])/.source;
const ONLY_PARAMETER = /\[\[(?:\.{3})?[\w=-]+\]\]|\[\.{3}[\w=-]+\]/.source;
const BRACKETS = /\[[^\]\\]*\]/.source;
const PART = new RegExp(`${ESCAPED}|${PARENTHESES}|(${ONLY_PARAMETER})|${BRACKETS}`, 'g');

const literal = (text: string): string => text.replace(/[()[\]]/g, '\\$&');

function isSet(brackets: string): boolean {
  return [...brackets.matchAll(/(\w)-(\w)/g)].every(([, from = '', to = '']) => from <= to);
}

/** Makes such names in a glob match themselves. A part that is also a useful glob keeps that meaning too. */
export function escapeRouteNames(glob: string): string {
  return glob.replace(PART, (part, parameter: string | undefined, at: number) => {
    if (parameter) return literal(part);
    const either = `@(${part}|${literal(part)})`;
    if (part.startsWith('('))
      return /(^|[/)]|(^|\/)\{([^{}]*,)?)$/.test(glob.slice(0, at)) ? literal(part) : either;
    // picomatch itself reads `[id]` both ways, but not `[user-id]`.
    if (!/^\[\w{2,}(-\w{2,})+\]$/.test(part)) return part;
    return isSet(part) ? either : literal(part);
  });
}
