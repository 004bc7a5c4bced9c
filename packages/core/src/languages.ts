import {
  HTML,
  MARKDOWN_WITH_JSX,
  type Markup,
  WITH_BRACES,
  WITH_DIRECTIVES,
  WITH_FRONT_MATTER,
} from './markups';
import { extensionOf, nameOf } from './paths';

/** What opens a comment, and what closes it. */
export type CommentMarks = readonly [string, string?];

export const SLASHES: CommentMarks = ['//'];
export const BLOCK_COMMENT: CommentMarks = ['/*', '*/'];
export const HTML_COMMENT: CommentMarks = ['<!--', '-->'];
export const JSX_COMMENT: CommentMarks = ['{/*', '*/}'];

export const STYLE_DIALECTS = ['css', 'scss', 'less'] as const;
export type StyleDialect = (typeof STYLE_DIALECTS)[number];

type Syntax =
  /** `Tsx` reads JSX and types; `TypeScript` reads `<T>x` as a cast. */
  | { kind: 'script'; grammar: 'Tsx' | 'TypeScript'; hasTypes?: boolean }
  /** No parser here reads a stylesheet that has no `dialect`. */
  | { kind: 'stylesheet'; dialect?: StyleDialect }
  /** A component has scripts, styles and a template in one file. A page is mostly text. */
  | { kind: 'component' | 'page'; markup: Markup }
  /** Neither is parsed. Tags are looked for in `other` as in HTML, which suits most template languages. */
  | { kind: 'data' | 'other' };

export type Language = Syntax & {
  extensions: string[];
  /** Whole file names, in lower case. */
  names?: string[];
  comment?: CommentMarks;
  /** Its blocks are closed by a brace or a tag, so indentation alone makes none. */
  hasBraces?: boolean;
};

const words = (text: string): string[] => text.split(' ');

/** All that the product knows of a language. A new one needs only its record here. */
const LANGUAGES: Language[] = [
  { kind: 'script', extensions: words('js jsx mjs cjs'), grammar: 'Tsx', comment: SLASHES, hasBraces: true },
  {
    kind: 'script',
    extensions: words('ts mts cts'),
    grammar: 'TypeScript',
    hasTypes: true,
    comment: SLASHES,
    hasBraces: true,
  },
  { kind: 'script', extensions: ['tsx'], grammar: 'Tsx', hasTypes: true, comment: SLASHES, hasBraces: true },
  { kind: 'component', extensions: ['vue'], markup: WITH_DIRECTIVES, comment: HTML_COMMENT, hasBraces: true },
  { kind: 'component', extensions: ['svelte'], markup: WITH_BRACES, comment: HTML_COMMENT, hasBraces: true },
  {
    kind: 'component',
    extensions: ['astro'],
    markup: WITH_FRONT_MATTER,
    comment: HTML_COMMENT,
    hasBraces: true,
  },
  { kind: 'page', extensions: words('html htm xhtml'), markup: HTML, comment: HTML_COMMENT, hasBraces: true },
  { kind: 'page', extensions: ['mdx'], markup: MARKDOWN_WITH_JSX, comment: JSX_COMMENT },
  {
    kind: 'stylesheet',
    extensions: words('css pcss postcss'),
    dialect: 'css',
    comment: BLOCK_COMMENT,
    hasBraces: true,
  },
  { kind: 'stylesheet', extensions: ['scss'], dialect: 'scss', comment: BLOCK_COMMENT, hasBraces: true },
  { kind: 'stylesheet', extensions: ['less'], dialect: 'less', comment: BLOCK_COMMENT, hasBraces: true },
  { kind: 'stylesheet', extensions: words('sass styl'), comment: SLASHES },
  { kind: 'data', extensions: ['json'], hasBraces: true },
  { kind: 'data', extensions: words('jsonc json5'), comment: SLASHES, hasBraces: true },
  { kind: 'data', extensions: words('yaml yml'), comment: ['#'] },
  { kind: 'data', extensions: words('md markdown'), comment: HTML_COMMENT },
  { kind: 'data', extensions: words('snap map lock') },
  {
    kind: 'other',
    extensions: words('java kt kts swift go rs c h cc cpp hpp m mm cs php dart scala gradle groovy proto'),
    comment: SLASHES,
  },
  {
    kind: 'other',
    extensions: words(
      'py rb sh bash zsh toml graphql gql tf pl r ex exs ps1 properties feature dockerfile makefile',
    ),
    names: words('dockerfile makefile'),
    comment: ['#'],
  },
  { kind: 'other', extensions: words('sql lua hs elm'), comment: ['--'] },
  { kind: 'other', extensions: words('ini clj cljs el'), comment: [';'] },
  { kind: 'other', extensions: words('xml svg hbs ejs erb'), comment: HTML_COMMENT },
  { kind: 'other', extensions: words('twig njk j2 jinja'), comment: ['{#', '#}'] },
];

const UNKNOWN: Language = { kind: 'other', extensions: [] };

const BY_ENDING = new Map(
  LANGUAGES.flatMap((language) =>
    [...language.extensions.map((it) => `.${it}`), ...(language.names ?? [])].map(
      (it) => [it, language] as const,
    ),
  ),
);

export const languageOf = (path: string): Language =>
  BY_ENDING.get((extensionOf(path) || nameOf(path)).toLowerCase()) ?? UNKNOWN;

/** How a file's tags are read. */
export function markupOfPath(path: string): Markup {
  const language = languageOf(path);
  return 'markup' in language ? language.markup : HTML;
}

/** `{js,jsx}`, for a glob: the extensions of the languages that pass the test. */
export function extensionsOf(test: (language: Language) => boolean | undefined): string {
  const all = LANGUAGES.filter(test).flatMap(({ extensions }) => extensions);
  return `{${all.join()}}`;
}

export const holdsScripts = ({ kind }: Language): boolean => kind === 'script' || kind === 'component';

/** Code only moves between files of one family; a line in a snapshot or a doc is a copy. */
export const familyOf = (path: string): string =>
  holdsScripts(languageOf(path)) ? 'script' : extensionOf(path);

export const isStylesheet = (path: string): boolean => languageOf(path).kind === 'stylesheet';

const BINARY = new Set(
  [
    'png jpg jpeg gif webp avif heic bmp ico icns tif tiff psd ai sketch fig',
    'woff woff2 ttf otf eot',
    'zip gz tgz bz2 xz zst br 7z rar tar jar war aar apk ipa whl dmg iso',
    'mp3 wav ogg flac aac m4a mp4 m4v mov avi mkv webm glb',
    'pdf doc docx xls xlsx ppt pptx',
    'exe dll so dylib a o class pyc node wasm bin sqlite parquet onnx',
  ].flatMap(words),
);

/** False for pictures, fonts, archives and the like. It is for a file that was not read, so only its name can tell. */
export const mayHoldText = (path: string): boolean => !BINARY.has(extensionOf(path).slice(1).toLowerCase());
