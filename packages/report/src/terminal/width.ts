const ASCII = /^[ -~]*$/;
const NO_WIDTH = /[\p{Mark}\p{Format}]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;

const cellsOf = (character: string): number => (NO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1);

/** The number of terminal cells that plain text takes. */
export function widthOf(text: string): number {
  return ASCII.test(text) ? text.length : [...text].reduce((width, it) => width + cellsOf(it), 0);
}

export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  let left = width - 1;
  for (const character of text) {
    left -= cellsOf(character);
    if (left < 0) break;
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
