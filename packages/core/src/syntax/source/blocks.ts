import type { SourceFile } from '../../match/helper-types';
import type { StyleDialect } from '../styles/as-css';
import { markupOf } from '../tags/markup';
import type { Dialect } from '../tags/mask-expressions';
import type { Tag } from '../tags/tag';
import { dialectOf, typeOf } from './file-type';
import type { Grammar } from './parse';
import { remember } from './remember';

export interface Stretch {
  start: number;
  text: string;
}

/** A stretch of a file in one language: the whole file, or a `<script>` or `<style>` in it. */
export interface Block extends Stretch {
  grammar: Grammar;
  styles?: StyleDialect;
  markup?: Dialect;
}

/** A script or stylesheet in a language that no parser here reads, such as CoffeeScript or Stylus. */
interface Foreign extends Stretch {
  isStyle: boolean;
}

const SCRIPT_TYPE = /^(module|(text|application)\/((java|ecma|type)script|babel|jsx))$/i;

function embedded({ name, attributes, body }: Tag, dialect: Dialect): (Block | Foreign)[] {
  if (!body) return [];
  const valueOf = (key: string): string | undefined => attributes.find(({ name }) => name === key)?.value;
  const [lang, type] = [valueOf('lang') ?? '', valueOf('type')];
  if (name.toLowerCase() === 'style') {
    if (lang === 'scss' || lang === 'less') return [{ grammar: 'Css', ...body, styles: lang }];
    return [/^((post)?css)?$/.test(lang) ? { grammar: 'Css', ...body } : { ...body, isStyle: true }];
  }
  if (type && !SCRIPT_TYPE.test(type)) return [];
  if (!/^([jt]sx?|(java|type)script)?$/.test(lang)) return [{ ...body, isStyle: false }];
  const isTyped = lang === 'ts' || lang === 'typescript' || (lang === '' && dialect === 'astro');
  return [{ grammar: isTyped ? 'TypeScript' : 'Tsx', ...body }];
}

function split(file: SourceFile): (Block | Foreign)[] {
  const whole = { start: 0, text: file.content };
  const type = typeOf(file.path);
  if (type === 'js' || type === 'ts') return [{ grammar: type === 'js' ? 'Tsx' : 'TypeScript', ...whole }];
  if (type === 'css' || type === 'scss' || type === 'less')
    return [{ grammar: 'Css', ...whole, styles: type }];
  if (type === 'sass') return [{ ...whole, isStyle: true }];
  if (type === 'data' || type === 'other') return [];
  const markup = dialectOf(file.path);
  const { tags, scripts } = markupOf(file);
  return [{ grammar: 'Html', ...whole, markup }, ...scripts, ...tags.flatMap((tag) => embedded(tag, markup))];
}

export const partsOf = remember((file: SourceFile): { blocks: Block[]; foreign: Foreign[] } => {
  const parts = split(file);
  return {
    blocks: parts.filter((part) => 'grammar' in part),
    foreign: parts.filter((part) => 'isStyle' in part),
  };
});

export const scriptsOf = (file: SourceFile): Block[] =>
  partsOf(file).blocks.filter(({ grammar }) => grammar === 'Tsx' || grammar === 'TypeScript');
