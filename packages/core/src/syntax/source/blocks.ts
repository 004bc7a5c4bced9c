import { languageOf } from '../../languages';
import type { Markup } from '../../markups';
import type { SourceFile } from '../../match/helper-types';
import { extensionOf } from '../../paths';
import { markupOf } from '../tags/markup';
import type { Tag } from '../tags/tag';
import type { Block, BlockLanguage, Stretch } from './block';
import { remember } from './remember';

/** A script or stylesheet in a language that no parser here reads, such as CoffeeScript or Stylus. */
interface Foreign extends Stretch {
  /** The nearest language that is read. */
  like: BlockLanguage;
}

/** Indented Sass is SCSS without the braces. */
const foreignStyle = (stretch: Stretch, lang: string): Foreign => ({
  ...stretch,
  like: { grammar: 'Css', styles: lang.toLowerCase() === 'sass' ? 'scss' : undefined },
});

const SCRIPT_TYPE = /^(module|(text|application)\/((java|ecma|type)script|babel|jsx))$/i;

function embedded({ name, attributes, body }: Tag, markup: Markup): (Block | Foreign)[] {
  if (!body) return [];
  const valueOf = (key: string): string | undefined => attributes.find(({ name }) => name === key)?.value;
  const [lang, type] = [valueOf('lang') ?? '', valueOf('type')];
  if (name.toLowerCase() === 'style') {
    if (lang === 'scss' || lang === 'less') return [{ grammar: 'Css', ...body, styles: lang }];
    return [
      /^((post)?css)?$/.test(lang) ? { grammar: 'Css', ...body, styles: 'css' } : foreignStyle(body, lang),
    ];
  }
  if (type && !SCRIPT_TYPE.test(type)) return [];
  if (!/^([jt]sx?|(java|type)script)?$/.test(lang)) return [{ ...body, like: { grammar: 'Tsx' } }];
  const isTyped = lang === 'ts' || lang === 'typescript' || (lang === '' && markup.isTyped);
  return [{ grammar: isTyped ? 'TypeScript' : 'Tsx', ...body }];
}

/** A `<script>` or `<style>` that has lost its `>` takes its code for attributes. */
function swallowed({ name, attributes, body, offset, end }: Tag, content: string): Foreign[] {
  if (!body || attributes.every((it) => /^[\w:.-]+$/.test(it.name))) return [];
  const grammar = name.toLowerCase() === 'style' ? 'Css' : 'Tsx';
  return [{ start: offset, text: content.slice(offset, end), like: { grammar } }];
}

function split(file: SourceFile): (Block | Foreign)[] {
  const whole = { start: 0, text: file.content };
  const language = languageOf(file.path);
  if (language.kind === 'script') return [{ grammar: language.grammar, ...whole }];
  if (language.kind === 'stylesheet')
    return [
      language.dialect
        ? { grammar: 'Css', ...whole, styles: language.dialect }
        : foreignStyle(whole, extensionOf(file.path).slice(1)),
    ];
  if (!('markup' in language)) return [];
  const { markup } = language;
  const { tags, scripts } = markupOf(file);
  return [
    { grammar: 'Html', ...whole, markup },
    ...scripts,
    ...tags.flatMap((tag) => [...swallowed(tag, file.content), ...embedded(tag, markup)]),
  ];
}

export const partsOf = remember((file: SourceFile): { blocks: Block[]; foreign: Foreign[] } => {
  const parts = split(file);
  return {
    blocks: parts.filter((part) => 'grammar' in part),
    foreign: parts.filter((part) => 'like' in part),
  };
});

export const isScript = (it: BlockLanguage | undefined): boolean =>
  it?.grammar === 'Tsx' || it?.grammar === 'TypeScript';

export const scriptsOf = (file: SourceFile): Block[] => partsOf(file).blocks.filter(isScript);
