import { extensionOf } from '../../paths';

export type FileType = 'js' | 'ts' | 'css' | 'scss' | 'html' | 'svelte' | 'data' | 'other';

const EXTENSIONS: Partial<Record<FileType, string[]>> = {
  js: ['js', 'jsx', 'mjs', 'cjs', 'tsx'],
  ts: ['ts', 'mts', 'cts'],
  css: ['css'],
  scss: ['scss', 'less'],
  html: ['html', 'htm', 'xhtml', 'vue'],
  svelte: ['svelte'],
  data: ['json', 'jsonc', 'json5', 'yaml', 'yml', 'md', 'snap', 'map', 'lock'],
};

const TYPES = new Map(
  Object.entries(EXTENSIONS).flatMap(([type, names]) => names.map((name) => [`.${name}`, type as FileType])),
);

/** `js` may hold JSX and types; `ts` reads `<T>x` as a cast. */
export const typeOf = (path: string): FileType => TYPES.get(extensionOf(path).toLowerCase()) ?? 'other';
