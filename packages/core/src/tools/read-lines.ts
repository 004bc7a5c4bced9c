import type { Report } from './tool';

const LINE = /^((?:[a-z]:[\\/])?[^\s:].*?):(\d+)(?::(\d+))?:\s*(.*)$/i;
/** As in `E501 line too long` and `Missing return [return-value]`. */
const CODE = /^([A-Z]+\d+)\b| \[([\w@/.:-]+)\]$/;
// eslint-disable-next-line no-control-regex -- a tool may colour its output even for a pipe
const COLOUR = /\x1b\[[\d;]*[mK]/g;

/** Reads `path:line[:column]: message`. Other lines, such as a summary or quoted code, are passed over. */
export function readLines(text: string): Report {
  const findings = text
    .replace(COLOUR, '')
    .split(/\r?\n/)
    .flatMap((row) => {
      const [, path, line, column, message = ''] = LINE.exec(row) ?? [];
      if (path === undefined) return [];
      const [, leading, trailing] = CODE.exec(message) ?? [];
      return {
        path,
        line: Number(line),
        column: Number(column) || undefined,
        code: leading ?? trailing,
        message,
      };
    });
  return { findings };
}
