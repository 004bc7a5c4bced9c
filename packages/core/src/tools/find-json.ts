/** Each try may read the whole text. */
const MAX_TRIES = 20;

/** Reads the JSON report in a tool's output. A plugin or a config may have printed lines before and after it. */
export function findJson<T>(text: string, name: string, isReport: (value: unknown) => boolean): T {
  const starts = [...text.matchAll(/^\ufeff?(?=\{\s*"|\[\s*[{\]])/gm)].map((it) => it.index + it[0].length);
  for (const start of [...new Set([...starts.slice(0, MAX_TRIES), ...starts.slice(-MAX_TRIES)])]) {
    const closer = text[start] === '{' ? '}' : ']';
    // It ends with the text, or with its first line, or with the first bracket that is not indented.
    const ends = [text.length, text.indexOf('\n', start), text.indexOf(`\n${closer}`, start) + 2];
    for (const end of ends.filter((it) => it > start + 1)) {
      try {
        const value: unknown = JSON.parse(text.slice(start, end));
        if (isReport(value)) return value as T;
      } catch {
        // Another stretch may be the report.
      }
    }
  }
  throw new Error(`it printed no ${name}`);
}

/** Whether a value is a list of objects that all have a key. */
export const isListWith = (value: unknown, key: string): boolean =>
  Array.isArray(value) &&
  value.every((item: unknown) => typeof item === 'object' && item !== null && key in item);
