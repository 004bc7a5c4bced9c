/** `html` covers Vue and Angular; `inline` is `html` inside a string of a script. */
export type Dialect = 'html' | 'svelte' | 'inline';

const VERBATIM = /<!--[^]*?(?:-->|$)|<(script|style)(?=[\s>])(?![^<>]*\/>)[^]*?(?:<\/\1|$)/.source;
const HTML = /\{\{|@(?:if|else if|for|switch|case|defer)\s*\(|@let\s+[\w$]+\s*=/.source;
const OPENERS: Record<Dialect, RegExp> = {
  html: new RegExp(`${VERBATIM}|${HTML}`, 'g'),
  inline: new RegExp(`${VERBATIM}|${HTML}|\\$\\{`, 'g'),
  // `{/if}` holds no expression, and its slash starts no RegExp.
  svelte: new RegExp(`${VERBATIM}|\\{(?!/\\w+\\s*\\})`, 'g'),
};

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const COMMENT = /(?<![:\\])\/\/.*|\/\*[^]*?(?:\*\/|$)/.source;
const REGEXP = /\/(?<=[(,=:!&|?{[]\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//.source;
const CODE_TOKEN = new RegExp(`${STRING}|${COMMENT}|${REGEXP}|[(){};\`]`, 'g');
const TEMPLATE_TOKEN = /\\.|\$\{|`/g;

/** The offset of the `closer` that ends the code at `start`, or -1. */
function endOfCode(text: string, start: number, closer: string): number {
  const awaited = [closer];
  for (let at = start; ;) {
    const tokens = awaited.at(-1) === '`' ? TEMPLATE_TOKEN : CODE_TOKEN;
    tokens.lastIndex = at;
    const token = tokens.exec(text)?.[0];
    if (token === undefined) return -1;
    at = tokens.lastIndex;
    if (token === awaited.at(-1)) awaited.pop();
    else if (token === '{' || token === '${') awaited.push('}');
    else if (token === '(') awaited.push(')');
    else if (token === '`') awaited.push('`');
    if (awaited.length === 0) return at - 1;
  }
}

/** Interpolation also holds the code of template engines, so it is not read as JavaScript. */
function endOfInterpolation(text: string, start: number): number {
  const end = text.indexOf('}}', start);
  return text.slice(start, end).includes('</') && !/['"`]/.test(text.slice(start, end)) ? -1 : end;
}

/** Each expression that is never closed costs a scan to the end of the text. */
const MAX_UNCLOSED = 20;

/** Overwrites the code in a template, whose `<`, `>` and quotes would be read as HTML. Offsets are kept. */
export function maskExpressions(text: string, dialect: Dialect): string {
  const openers = OPENERS[dialect];
  openers.lastIndex = 0;
  let masked = '';
  let unclosed = 0;
  for (let match = openers.exec(text); match && unclosed < MAX_UNCLOSED; match = openers.exec(text)) {
    const [opener] = match;
    if (opener.startsWith('<')) continue;
    const start = openers.lastIndex;
    const closer = opener.endsWith('(') ? ')' : opener.endsWith('=') ? ';' : '}';
    const end = opener === '{{' ? endOfInterpolation(text, start) : endOfCode(text, start, closer);
    if (end === -1) unclosed++;
    else {
      masked += text.slice(masked.length, start) + '_'.repeat(end - start);
      openers.lastIndex = end;
    }
  }
  return masked + text.slice(masked.length);
}
