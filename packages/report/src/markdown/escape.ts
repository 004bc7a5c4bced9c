import { oneLine, shorten, withoutControls } from '../plain-text';

/** Keeps one endless title or message from crowding out everything else. */
const MAX_LENGTH = 1000;

const CODE_SPAN = /(?<!`)`([^`]+)`(?!`)/;
const WORD = /(?:(?<!`)`[^`]+`(?!`)|\S)+/g;
// GitHub and GitLab find these after the Markdown is parsed, so a backslash does not stop them:
// mentions, links, references to issues and the like, and emoji.
const LINKED = /@|:\/\/|www\.|#\w|[!&%$]\d|(?<!\w)[~%]["\w]|\bgh-\d|:[\w+-]+:/i;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const escapeSyntax = (text: string): string =>
  text
    .replace(/[\\`*[\]|~$#]|(?<![a-z0-9])_|_(?![a-z0-9])/gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character] ?? character);

/** User text as code, which nothing links or formats. It is the same inside and outside a table. */
export function code(text: string): string {
  const line = oneLine(shorten(text, MAX_LENGTH)).trim();
  if (!/[`|]/.test(line)) return line && `\`${line}\``;
  return `<code>${line.replace(/[!-/:-@[-`{-~]/g, (character) => `&#${character.charCodeAt(0)};`)}</code>`;
}

function escapeWord(word: string): string {
  // Odd parts are the insides of code spans.
  const parts = word.split(CODE_SPAN);
  if (!parts.some((part, index) => index % 2 === 0 && LINKED.test(part))) {
    return parts.map((part, index) => (index % 2 && part.trim() ? code(part) : escapeSyntax(part))).join('');
  }
  const [, opening = '', inside = '', closing = ''] = /^(\(*)(.*?)([.,;)]*)$/.exec(word) ?? [];
  return opening + code(inside) + closing;
}

/** User prose on one line of Markdown. Only its `code spans` and line breaks keep their meaning. */
export function text(prose: string): string {
  return withoutControls(shorten(prose.trim(), MAX_LENGTH))
    .split('\n')
    .map((line) => line.trim().replaceAll('\t', ' ').replace(WORD, escapeWord))
    .join('<br>')
    .replace(/^[-+=/]|(?<=^\d+)[.)](?!\d)/, '\\$&');
}
