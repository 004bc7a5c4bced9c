import { extensionOf } from '../../paths';
import type { Dialect } from '../tags/mask-expressions';

const EXTENSIONS = {
  js: ['js', 'jsx', 'mjs', 'cjs', 'tsx'],
  ts: ['ts', 'mts', 'cts'],
  css: ['css', 'pcss', 'postcss'],
  scss: ['scss'],
  less: ['less'],
  sass: ['sass', 'styl'],
  html: ['html', 'htm', 'xhtml'],
  vue: ['vue'],
  svelte: ['svelte'],
  astro: ['astro'],
  mdx: ['mdx'],
  data: ['json', 'jsonc', 'json5', 'yaml', 'yml', 'md', 'markdown', 'snap', 'map', 'lock'],
};

export type FileType = keyof typeof EXTENSIONS | 'other';

const TYPES = new Map(
  Object.entries(EXTENSIONS).flatMap(([type, names]) => names.map((name) => [`.${name}`, type as FileType])),
);

/** `js` may hold JSX and types; `ts` reads `<T>x` as a cast; `sass` stands for the stylesheets without braces. */
export const typeOf = (path: string): FileType => TYPES.get(extensionOf(path).toLowerCase()) ?? 'other';

export const isStylesheet = (type: FileType): boolean => ['css', 'scss', 'less', 'sass'].includes(type);

/** A file of an unknown type is read as HTML, which suits most template languages. */
export function dialectOf(path: string): Dialect {
  const type = typeOf(path);
  return type === 'vue' || type === 'svelte' || type === 'astro' || type === 'mdx' ? type : 'html';
}
