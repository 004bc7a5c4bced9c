import type { SourceFile } from '../../match/helper-types';
import { markupOf } from '../tags/markup';
import type { Tag } from '../tags/tag';
import { typeOf } from './file-type';
import { type Grammar, parse } from './parse';
import { parseTsx } from './parse-tsx';
import { remember } from './remember';
import { scssAsCss } from './scss-as-css';

/** A stretch of a file in one language: the whole file, or a `<script>` or `<style>` in it. */
export interface Block {
  grammar: Grammar;
  start: number;
  text: string;
  isScss?: boolean;
}

const SCRIPT_TYPE = /^(module|(text|application)\/((java|ecma|type)script|babel|jsx))$/i;

function embeddedBlocks({ name, attributes, body }: Tag): Block[] {
  if (!body) return [];
  const valueOf = (key: string): string | undefined => attributes.find(({ name }) => name === key)?.value;
  const [lang, type] = [valueOf('lang') ?? '', valueOf('type')];
  if (name.toLowerCase() === 'style') {
    const isScss = lang === 'scss' || lang === 'less';
    return isScss || /^((post)?css)?$/.test(lang) ? [{ grammar: 'Css', ...body, isScss }] : [];
  }
  if ((type && !SCRIPT_TYPE.test(type)) || !/^([jt]sx?|(java|type)script)?$/.test(lang)) return [];
  return [{ grammar: lang === 'ts' || lang === 'typescript' ? 'TypeScript' : 'Tsx', ...body }];
}

export const blocksOf = remember((file: SourceFile): Block[] => {
  const whole = { start: 0, text: file.content };
  const type = typeOf(file.path);
  if (type === 'js' || type === 'ts') return [{ grammar: type === 'js' ? 'Tsx' : 'TypeScript', ...whole }];
  if (type === 'css' || type === 'scss') return [{ grammar: 'Css', ...whole, isScss: type === 'scss' }];
  if (type !== 'html' && type !== 'svelte') return [];
  return [{ grammar: 'Html', ...whole }, ...markupOf(file).flatMap(embeddedBlocks)];
});

export const scriptsOf = (file: SourceFile): Block[] =>
  blocksOf(file).filter(({ grammar }) => grammar === 'Tsx' || grammar === 'TypeScript');

export const treeOf = remember(({ grammar, text, isScss }: Block) =>
  grammar === 'Tsx' ? parseTsx(text) : parse(grammar, isScss ? scssAsCss(text) : text),
);
