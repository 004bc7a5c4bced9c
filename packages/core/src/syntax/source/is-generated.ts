const HEADER_LENGTH = 1000;
const MARK =
  /^\s*(\/\/|\/?\*|<!--).*(@generated|do not (edit|modify)|auto(matically)?[- ]?generated|(file|code) (is |was )?generated)/im;
const MINIFIED_LINE_LENGTH = 500;

function isMinified(text: string): boolean {
  let linesLeft = Math.floor(text.length / MINIFIED_LINE_LENGTH);
  for (let at = text.indexOf('\n'); at !== -1 && linesLeft > 0; at = text.indexOf('\n', at + 1)) linesLeft--;
  return linesLeft > 1;
}

/** Whether a tool wrote the text: a comment at its top says so, or it is minified. */
export const isGenerated = (text: string): boolean =>
  MARK.test(text.slice(0, HEADER_LENGTH)) || isMinified(text);
