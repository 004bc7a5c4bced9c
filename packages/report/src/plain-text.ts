/* eslint-disable no-control-regex */
const COLOR_SEQUENCE = /\x1b\[[0-9;]*m/g;
// Controls other than tab and newline, line separators, the marks that reorder text, and half characters.
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\p{Bidi_Control}\p{Surrogate}]/gu;
const COMMAND_START = /^((?:[^\S\n]|\x1b\[[0-9;]*m)*)::/gm;

function spellOut(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
}

export const withoutColors = (text: string): string => text.replace(COLOR_SEQUENCE, '');

/** Spells out control characters, so that nothing in the text acts on whatever shows it. */
export const withoutControls = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(CONTROL, spellOut);

/** CI runners obey `::command::` at the start of a log line, and `##[command]` anywhere in it. */
export const withoutCommands = (text: string): string =>
  text.replace(COMMAND_START, '$1\\::').replace(/##(?=\w*\[)/g, '##\\');

export const oneLine = (text: string): string =>
  withoutControls(text.replaceAll('\n', '\\n').replaceAll('\t', ' '));

/** At most `length` UTF-16 units, with no character split. */
export const shorten = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;

/** User text that is safe to print. Newlines are kept. */
export const terminalText = (text: string): string => withoutCommands(withoutControls(withoutColors(text)));
