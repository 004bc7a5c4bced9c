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

/** User text as code that also reads well unrendered. It cannot stand in a table, where a `|` ends the cell. */
export function plainCode(text: string): string {
  const line = oneLine(shorten(text, MAX_LENGTH)).trim();
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return line && (fence.length > 1 ? `${fence} ${line} ${fence}` : fence + line + fence);
}

function escapeWord(word: string, asCode: typeof code): string {
  // Odd parts are the insides of code spans.
  const parts = word.split(CODE_SPAN);
  if (!parts.some((part, index) => index % 2 === 0 && LINKED.test(part))) {
    return parts
      .map((part, index) => (index % 2 && part.trim() ? asCode(part) : escapeSyntax(part)))
      .join('');
  }
  const [, opening = '', inside = '', closing = ''] = /^(\(*)(.*?)([.,;)]*)$/.exec(word) ?? [];
  return opening + asCode(inside) + closing;
}

/** User prose on one line of Markdown. Only its `code spans` and line breaks keep their meaning. */
export const text = (prose: string): string => proseWith(code, prose);

/** The same outside a table. */
export const plainText = (prose: string): string => proseWith(plainCode, prose);

function proseWith(asCode: typeof code, prose: string): string {
  return withoutControls(shorten(prose.trim(), MAX_LENGTH))
    .split('\n')
    .map((line) =>
      line
        .trim()
        .replaceAll('\t', ' ')
        .replace(WORD, (word) => escapeWord(word, asCode)),
    )
    .join('<br>')
    .replace(/^[-+=/]|(?<=^\d+)[.)](?!\d)/, '\\$&');
}
