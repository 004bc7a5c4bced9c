const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const COMMENT = /(?<![:\\])\/\/.*|\/\*[^]*?(?:\*\/|$)/.source;
const REGEXP = /\/(?<=[(,=:!&|?{[]\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//.source;
const CODE_TOKEN = new RegExp(`${STRING}|${COMMENT}|${REGEXP}|[(){};\`]`, 'g');
const TEMPLATE_TOKEN = /\\.|\$\{|`/g;

/** The offset of the `closer` that ends the code at `start`, or -1. */
export function endOfCode(text: string, start: number, closer: string): number {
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

const QUOTED = /"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])*'|`[^`]*`/g;
const TEMPLATE_COMMENT = /^[~-]?\s*(!|\/\*)/;

/**
 * The offset of the `}}` that ends an interpolation, or -1 if its `{{` is only text.
 * It also holds the code of template engines, so it is not read as JavaScript.
 */
export function endOfInterpolation(text: string, start: number): number {
  const end = text.indexOf('}}', start);
  const code = text.slice(start, end);
  if (end === -1 || TEMPLATE_COMMENT.test(code)) return end;
  return /['"`]|<\/|\/>|.\{\{/s.test(code.replace(QUOTED, '')) ? -1 : end;
}

/** The end of the imports and exports at `start` in MDX: the first blank line outside their brackets. */
export function endOfModuleCode(text: string, start: number): number {
  const stops = new RegExp(`${STRING}|${COMMENT}|[({\`]|\\n[ \\t]*\\n`, 'g');
  stops.lastIndex = start;
  for (let stop = stops.exec(text); stop; stop = stops.exec(text)) {
    if (stop[0].startsWith('\n')) return stop.index;
    const closer = { '(': ')', '{': '}', '`': '`' }[stop[0]];
    if (!closer) continue;
    const end = endOfCode(text, stops.lastIndex, closer);
    if (end === -1) break;
    stops.lastIndex = end + 1;
  }
  return text.length;
}
