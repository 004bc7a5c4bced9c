export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits that do not overlap. Every line keeps its number, so a stack trace fits the file. */
export function applyEdits(source: string, edits: Edit[]): string {
  let [result, done] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += source.slice(done, start) + text + source.slice(start, end).replace(/[^\n]/g, '');
    done = end;
  }
  return result + source.slice(done);
}
