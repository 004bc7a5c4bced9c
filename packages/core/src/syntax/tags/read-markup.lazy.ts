import { QuoteType, Tokenizer } from 'htmlparser2';
import type { Markup } from '../../markups';
import type { Block, Stretch } from '../source/block';
import { maskExpressions } from './mask-expressions';
import type { Attribute, Tag } from './tag';

/** `<Title>` and `<Textarea>` are components, which hold tags; the tokenizer would take them for raw text. */
const disguiseComponents = (text: string): string => text.replace(/<[A-Z](?=[a-z])/g, '<a');

/** Turns the escapes of a script's string into what they mean to HTML, keeping offsets. */
const unescape = (text: string): string =>
  text.replace(/=\\(['"])|\\(['"])|\\[nrt\n\\]/g, (_, opening?: string, closing?: string) =>
    opening ? `= ${opening}` : `${closing ?? ' '} `,
  );

/** `{name}` is short for `name={name}`; any other expression in a name's place is a spread or a directive. */
function bracedAttributes({ name, value }: Attribute, isExpression: boolean): Attribute[] {
  if (!name.startsWith('{')) return [{ name, value: isExpression ? value?.slice(1, -1).trim() : value }];
  const short = /^\{\s*([\p{ID_Continue}$]+)\s*\}$/u.exec(name)?.[1];
  return short ? [{ name: short, value: short }] : [];
}

const ignore = (): void => undefined;

/** The opening tags of a template, and its scripts outside `<script>`. Names and values are as written. */
export function readMarkup(
  text: string,
  markup: Markup,
): { tags: Tag[]; scripts: Block[]; unclosed: Stretch[] } {
  const {
    text: plain,
    scripts,
    unclosed,
  } = maskExpressions(markup.isEscaped ? unescape(text) : text, markup);
  const masked = disguiseComponents(plain);
  const tags: Tag[] = [];
  let tag: Tag;
  let name = '';
  let value = { start: 0, end: 0 };
  let code: Tag['body'];
  const tokenizer = new Tokenizer(
    { decodeEntities: false, recognizeSelfClosing: true },
    {
      onopentagname(start, end) {
        tags.push((tag = { name: text.slice(start, end), offset: start - 1, end, attributes: [] }));
      },
      onattribname(start, end) {
        name = text.slice(start, end);
        value = { start: 0, end: 0 };
      },
      onattribdata(start, end) {
        value = { start, end };
      },
      onattribend(quote) {
        const attribute =
          quote === QuoteType.NoValue ? { name } : { name, value: text.slice(value.start, value.end) };
        if (!markup.hasBracedAttributes) tag.attributes.push(attribute);
        else
          tag.attributes.push(
            ...bracedAttributes(attribute, /^\{_*\}$/.test(masked.slice(value.start, value.end))),
          );
      },
      onselfclosingtag(end) {
        tag.end = end + 1;
      },
      onopentagend(end) {
        tag.end = end + 1;
        if (/^(script|style|SCRIPT|STYLE)$/.test(tag.name)) code = tag.body = { start: end + 1, text: '' };
      },
      ontext(_, end) {
        if (code) code.text = text.slice(code.start, end);
      },
      onclosetag() {
        code = undefined;
      },
      onattribentity: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(masked);
  tokenizer.end();
  return { tags, scripts, unclosed };
}
