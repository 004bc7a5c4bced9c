import { markupOfPath } from '../../languages';
import { camelCase } from '../../markups';
import type { SourceFile } from '../../match/helper-types';
import { markupOf } from '../tags/markup';
import { maskExpressions } from '../tags/mask-expressions';
import type { Attribute } from '../tags/tag';
import type { Block, Stretch } from './block';
import { scriptsOf } from './blocks';
import { remember } from './remember';

/** The parts of `{#each list as item}`, `{...rest}` and `v-for="item of list"` that are no expression. */
const AROUND =
  /^\s*(?:[#@]\w+|:else(?: if)?|\.\.\.|:(?:then|catch)\b[^]*)|(?<=^\s*#each\s[^]*?)\sas\s[^]*|(?<=^\s*#await\s[^]*?)\s(?:then|catch)\b[^]*/g;
const LOOP_NAMES = /^[^]*?\s(in|of)\s/;

const blank = (text: string): string => ' '.repeat(text.length);

function inBraces({ path, content }: SourceFile): Stretch[] {
  const found: Stretch[] = [];
  const { scripts } = maskExpressions(content, markupOfPath(path), (text, _, start) => {
    found.push({ start, text: text.replace(AROUND, blank) });
    return text;
  });
  // Those with JSX are scripts of the file already.
  const known = new Set(scripts.map(({ start }) => start));
  return found.filter(({ start }) => !known.has(start));
}

/** The attributes of a template's tags, with the offsets of their names and values. */
const attributesOf = remember((file: SourceFile): (Attribute & { nameAt: number; valueAt: number })[] =>
  markupOf(file).tags.flatMap(({ name: tag, offset, attributes }) => {
    let end = offset + 1 + tag.length;
    return attributes.map(({ name, value }) => {
      const nameAt = file.content.indexOf(name, end);
      // `{size}` has one word for both.
      const isShort = name === value && /\{\s*$/.test(file.content.slice(end, nameAt));
      const valueAt = isShort ? nameAt : file.content.indexOf(value ?? '', nameAt + name.length);
      end = valueAt + (value?.length ?? 0);
      return { name, value, nameAt, valueAt };
    });
  }),
);

const inDirectives = (file: SourceFile, directives: RegExp): Stretch[] =>
  attributesOf(file).flatMap(({ name, value, valueAt: start }) =>
    value && directives.test(name)
      ? { start, text: name === 'v-for' ? value.replace(LOOP_NAMES, blank) : value }
      : [],
  );

/** Without parentheses, an object would be read as a block. */
const asScript = ({ start, text }: Stretch): Block =>
  /^\s*\{/.test(text)
    ? { grammar: 'TypeScript', start: start - 1, text: `(${text})` }
    : { grammar: 'TypeScript', start, text };

/** The code in a template, each piece as a script of its own. */
export const expressionsOf = remember((file: SourceFile): Block[] => {
  const { expressions, directives } = markupOfPath(file.path);
  if (!expressions) return [];
  return [...inBraces(file), ...(directives ? inDirectives(file, directives) : [])].map(asScript);
});

const asName = (start: number, written: string, text: string): Block => ({
  grammar: 'TypeScript',
  start,
  text,
  end: start + written.length,
});

/** The tags and attributes that stand for a name, each as a script of that name alone: `<el-button>` is `ElButton`. */
const namedPartsOf = remember((file: SourceFile): Block[] => {
  const { namesOfTag, nameOfAttribute } = markupOfPath(file.path);
  if (!namesOfTag) return [];
  const tags = markupOf(file).tags.flatMap(({ name, offset }) =>
    namesOfTag(name).map((text) => asName(offset + 1, name, text)),
  );
  const attributes = attributesOf(file).flatMap(({ name, value, nameAt }) => {
    const part = nameOfAttribute?.(name, value !== undefined);
    return part
      ? asName(
          nameAt + name.indexOf(part, part.startsWith('v-') ? 0 : name.indexOf(':')),
          part,
          camelCase(part),
        )
      : [];
  });
  return [...tags, ...attributes].filter(({ text }) => /^[\p{ID_Continue}$.]+$/u.test(text));
});

/** The code in a template that cannot be read: in another language such as Pug, or after a brace that is never closed. */
export function unreadExpressionsOf(file: SourceFile): Stretch[] {
  if (!markupOfPath(file.path).expressions) return [];
  const { tags, unclosed } = markupOf(file);
  const foreign = tags
    .filter(({ name }) => name === 'template')
    .filter(({ attributes }) => attributes.some(({ name, value }) => name === 'lang' && value !== 'html'))
    .map(({ end }) => ({ start: end, text: file.content.slice(end).replace(/<\/template[^]*/, '') }));
  return [...foreign, ...unclosed];
}

/** All of a template that can refer to a name, and the scripts whose names it sees. */
export const templateOf = remember((file: SourceFile): { code: Block[]; scripts: Block[] } => {
  const { expressions, seesScripts } = markupOfPath(file.path);
  if (!expressions) return { code: [], scripts: [] };
  const { tags, scripts } = markupOf(file);
  const attributes = tags.flatMap((tag) => (tag.name === 'script' ? tag.attributes : []));
  return {
    code: [...expressionsOf(file), ...namedPartsOf(file)],
    scripts: seesScripts?.(attributes.map(({ name }) => name)) ? scriptsOf(file) : scripts,
  };
});
