/** Stands for a part that is not literal. */
const GAP = '\0';
/** Searching for a shorter text, or for more of them, takes as long as the regular expression itself. */
const MIN_LENGTH = 3;
const MAX_TEXTS = 2;

/** Escapes that span more than two characters, and flags that change what a character matches. */
const UNREAD_SOURCE = /\\[\dckpPux]|[^ -~]/;
const UNREAD_FLAGS = /[iv]/;
const TOKEN = /(\\.|\[(?:\\.|[^\]\\])*\]|.)((?:[*+?]|\{[\d,]*\})*)/g;

/** Texts of which every match holds one; undefined if there are none worth looking for first. */
export function neededTexts(source: string, flags: string): string[] | undefined {
  if (UNREAD_SOURCE.test(source) || UNREAD_FLAGS.test(flags)) return undefined;
  const branches = [''];
  let depth = 0;
  for (const [, atom = '', repeat] of source.matchAll(TOKEN)) {
    if (atom === '(') depth++;
    if (atom === '|' && depth === 0) branches.push('');
    const isLiteral = depth === 0 && !repeat && /^(\\\W|[^.^$|[\]{}])$/.test(atom);
    branches[branches.length - 1] += isLiteral ? atom.slice(-1) : GAP;
    if (atom === ')') depth--;
  }
  const texts = branches.map((branch) => branch.split(GAP).reduce((a, b) => (b.length > a.length ? b : a)));
  const needed = [...new Set(texts)].filter((text) => !texts.some((it) => it !== text && text.includes(it)));
  return needed.length <= MAX_TEXTS && needed.every(({ length }) => length >= MIN_LENGTH)
    ? needed
    : undefined;
}
