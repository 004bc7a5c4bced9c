import type { Report, Reported } from './tool';

/** TypeScript's `pretty` layout has a dash in place of the last colon. */
const LINE =
  /^((?:[a-z]:[\\/])?[^\s:].*?)(?::(\d+)(?::(\d+))?|\((\d+),(\d+)\))(?::| - (?=error|warning))\s*(.*)$/i;
/** As in markdownlint's `a.md:3 MD018 …`. Only a name with an extension tells that from other text. */
const WITHOUT_COLON = /^((?:[a-z]:[\\/])?[^\s:]+\.[a-z]\w*):(\d+)(?::(\d+))?()() +(?!- )(\S.*)$/i;
/** As in `E501 line too long` and `Missing return [return-value]`. */
const CODE = /^([A-Z]+\d+)\b| \[([\w@/.:-]+)\]$/;
/** As in `error TS2322: Type 'string' is not assignable`. */
const CODE_AFTER_LEVEL = /^(?:error|warning) ([A-Z]+\d+): (.*)/;
/** As in `warning: unused` and `Unexpected var. [Error/no-var]`. */
const LEVEL = /^(?:fatal )?(error|warning|note)\b| \[(error|warning)[/\]]/i;
// eslint-disable-next-line no-control-regex -- a tool may colour its output even for a pipe
const UNSEEN = /\x1b\[[\d;?]*[a-z]|\ufeff/gi;
/** TypeScript's `pretty` layout quotes the code after a line number in reverse video, and code may look like a finding. */
// eslint-disable-next-line no-control-regex -- only the colour tells such a line
const QUOTED_CODE = /^ *\x1b\[7m[ \d]*\x1b\[0m.*/gm;

function toFinding(row: string): Reported[] {
  const [, path, line, column, lineInBrackets, columnInBrackets, text = ''] =
    WITHOUT_COLON.exec(row) ?? LINE.exec(row) ?? [];
  if (path === undefined) return [];
  const [, afterLevel, message = text] = CODE_AFTER_LEVEL.exec(text) ?? [];
  const [, leading, trailing] = CODE.exec(message) ?? [];
  const code = afterLevel ?? leading ?? trailing;
  // A note explains the finding before it. One with a code of its own is a mild finding, as in ShellCheck.
  if (message.startsWith('note: ') && !code) return [];
  return [
    {
      path,
      line: Number(line ?? lineInBrackets),
      column: Number(column ?? columnInBrackets) || undefined,
      code,
      level: LEVEL.exec(text)
        ?.find((it, index) => index > 0 && it)
        ?.toLowerCase(),
      message,
    },
  ];
}

/** The lines of a tool's output as a terminal shows them. A progress line ends with a CR alone. */
export const shownLines = (text: string): string[] =>
  text
    .replace(QUOTED_CODE, '')
    .replace(UNSEEN, '')
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd());

/** Reads `path:line[:column]: message` and `path(line,column): message`. Other lines, such as a summary, are passed over. */
export const readLines = (text: string): Report => ({ findings: shownLines(text).flatMap(toFinding) });
