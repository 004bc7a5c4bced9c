type Library = typeof import('./string-width.lazy');

/** ASCII and the reports' own signs take a cell each. They spare most runs the 30 ms that string-width takes to load. */
const NARROW = /^[ -~·×…→✔✖─-▟]*$/;

/** The number of terminal cells that plain text takes. */
export const widthOf = (text: string): number =>
  NARROW.test(text) ? text.length : (require('./string-width.lazy') as Library).stringWidth(text);

export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** Breaks at spaces only, so a path, a URL or a short `command` stays whole. */
export function wrap(line: string, width: number): string[] {
  const lines: string[] = [];
  let current = '';
  for (const word of line.match(/ *(?:`[^`]{1,32}`|[^ ])+/g) ?? []) {
    if (current !== '' && widthOf(current + word) > width) {
      lines.push(current);
      current = word.trimStart();
    } else current += word;
  }
  return [...lines, current];
}
