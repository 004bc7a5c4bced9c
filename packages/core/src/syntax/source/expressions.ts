import { markupOfPath } from '../../languages';
import type { SourceFile } from '../../match/helper-types';
import { markupOf } from '../tags/markup';
import { maskExpressions } from '../tags/mask-expressions';
import type { Block, Stretch } from './blocks';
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

function inDirectives(file: SourceFile, directives: RegExp): Stretch[] {
  return markupOf(file).tags.flatMap(({ name: tag, offset, attributes }) => {
    let end = offset + 1 + tag.length;
    return attributes.flatMap(({ name, value = '' }) => {
      const start = file.content.indexOf(value, file.content.indexOf(name, end) + name.length);
      end = start + value.length;
      if (!value || !directives.test(name)) return [];
      return { start, text: name === 'v-for' ? value.replace(LOOP_NAMES, blank) : value };
    });
  });
}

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
