const HEADER_LENGTH = 1000;
const COMMENT_LINE = /^[ \t]*(?:\/\/+|\/?\*+!?|<!--)(.*)/gm;
const MARKS = [
  /@generated|DO NOT EDIT/,
  /^\W*(auto(matically)?[- ]?generated|generated (by|from|using|with)|do not edit)\b/i,
  /\b(file|code|class) (is |was |has been )?(auto(matically)?[- ]?)?generated\b/i,
];
const MINIFIED_LINE_LENGTH = 500;

function isMinified(text: string): boolean {
  let linesLeft = Math.floor(text.length / MINIFIED_LINE_LENGTH);
  for (let at = text.indexOf('\n'); at !== -1 && linesLeft > 0; at = text.indexOf('\n', at + 1)) linesLeft--;
  return linesLeft > 0;
}

function hasMark(text: string): boolean {
  const comments = [...text.slice(0, HEADER_LENGTH).matchAll(COMMENT_LINE)];
  return comments.some(([, comment = '']) => MARKS.some((mark) => mark.test(comment)));
}

/** Whether a tool wrote the text: a comment at its top says so, or it is minified. */
export const isGenerated = (text: string): boolean => hasMark(text) || isMinified(text);

/** The text changed so that it does not count as generated. All code keeps its offset, line and column. */
export function asHandWritten(text: string): string {
  const header = text
    .slice(0, HEADER_LENGTH)
    .replace(COMMENT_LINE, (line, comment: string) =>
      MARKS.some((mark) => mark.test(comment))
        ? line.replace(/generated|edit/gi, (word) => '_'.repeat(word.length))
        : line,
    );
  const lineEnds = isMinified(text) ? Math.ceil(text.length / (MINIFIED_LINE_LENGTH - 1)) : 0;
  return header + text.slice(HEADER_LENGTH) + '\n'.repeat(lineEnds);
}
