import type { NapiConfig, SgNode } from '@ast-grep/napi';
import { type Grammar, parse, spanOf } from './parse';

const blank = (text: string): string => text.replace(/./g, ' ');

/** Valid code that the grammar misreads, and what it gets in its place, at the same length. */
type Mend = [misread: RegExp, replace: (text: string) => string];

/** These need not give a parse error, so they are looked for in every script. */
const IMPORT_TYPES: Mend[] = [
  // `import('a').B<C>` becomes the union `import('a')|B<C>`. A promise's methods are no types.
  [
    /import\(\s*(?:'[^'\n]*'|"[^"\n]*")\s*\)\s*\.(?!(?:then|catch|finally)\b)(?=[\w$.]+[<[])/g,
    (text) => `${text.slice(0, -1)}|`,
  ],
  // `f<typeof import('a')>()` would be read as two comparisons.
  [/\btypeof(?<=<\s*typeof)(?=\s+import\()/g, (text) => '|'.padEnd(text.length)],
];

const NEW_SYNTAX: Mend[] = [
  // The attributes of a re-export, and of an import if they are on a line of their own.
  [/\b(?:with|assert)(?<=\bexport\s[^;'"]*?\sfrom\s*['"][^'"\n]*['"]\s*\w+)\s*\{[^{}]*\}/g, blank],
  [/\bwith(?<=['"][ \t]*\n\s*with)\s*\{[^{}]*\}/g, blank],
  [/\btype(?<=\bexport\s+type)(?=\s*\*)/g, blank],
  [/\b(?:defer(?=\s*\*)|source(?=\s+[\w$]+\s+from\b))(?<=\bimport\s+\w+)/g, blank],
  // The variance of a type parameter.
  [
    /[<,]\s*(?:in\s+out|in|out)(?=\s+[A-Z]\w*\s*(?:[,>=]|extends\b))/g,
    (text) => text.charAt(0) + blank(text.slice(1)),
  ],
];

const NOT_CODE: NapiConfig = {
  rule: { any: ['comment', 'string_fragment', 'regex_pattern'].map((kind) => ({ kind })) },
};

/** Applies the mends to a text outside its comments and strings, which `tree` shows. */
function mendCode(tree: SgNode, written: string, mends: Mend[]): string {
  let prose: Uint8Array | undefined;
  const isCode = (at: number): boolean => {
    if (!prose) {
      prose = new Uint8Array(written.length);
      for (const { offset, end } of tree.findAll(NOT_CODE).map((node) => spanOf(node, 0)))
        prose.fill(1, offset, end);
    }
    return !prose[at];
  };
  return mends.reduce(
    (text, [misread, replace]) =>
      text.replace(misread, (match, at: number) => (isCode(at) ? replace(match) : match)),
    written,
  );
}

/** `text` is what was parsed. */
export function parseScript(grammar: Grammar, written: string): { tree: SgNode; text: string } {
  const tree = parse(grammar, written);
  const text = written.includes('import(') ? mendCode(tree, written, IMPORT_TYPES) : written;
  return { tree: text === written ? tree : parse(grammar, text), text };
}

/** A script with parse errors, without the syntax that is newer than the grammar. */
export const mendNewSyntax = (tree: SgNode, text: string): string => mendCode(tree, text, NEW_SYNTAX);

const BARE_AMPERSAND = /&(?!#?\w+;)/g;
const JSX_TEXT: NapiConfig = {
  rule: { any: [{ kind: 'jsx_text' }, { kind: 'string', inside: { kind: 'jsx_attribute' } }] },
};

/**
 * The grammar rejects a bare `&` in JSX (`<a href="?a&b">Q & A</a>`) and loses the tags around it.
 * A `|` is valid wherever `&` is, so a parse with those shows which ones are text; only they are replaced.
 */
export function mendAmpersands(text: string): string {
  const piped = text.replace(BARE_AMPERSAND, '|');
  if (piped === text) return text;
  let mended = '';
  for (const node of parse('Tsx', piped).findAll(JSX_TEXT)) {
    const { start, end } = node.range();
    mended += text.slice(mended.length, start.index) + piped.slice(start.index, end.index);
  }
  return mended + text.slice(mended.length);
}
