// ast-grep has a grammar for CSS alone. Where it cannot read a stylesheet's punctuation, it gets stand-ins:
// characters that it takes for letters of a name, one for each mark. So every offset is kept, and a rule's
// regex, once it accepts the stand-ins too, still sees the text as it is written.

const MARKS = ' !"#$%&\'()*+,./:;<=>?@[\\]^`{|}~';
const STAND_INS = '\xa0¡¢£¤¥¦§¨©«¬\xad®¯°±²³´¶·¸¹»¼½¾¿×÷';

/** The last letter that the grammar knows; it stands for those beyond. */
const OTHER_LETTER = 'ÿ';

const standInFor = (mark: string): string =>
  STAND_INS[MARKS.indexOf(/\s/.test(mark) ? ' ' : mark)] ?? OTHER_LETTER;

/** The text as one name. */
export const disguise = (text: string): string => text.replace(/[^\w\xa0-\xff-]/g, standInFor);

/** The same, for a place where a name must start. */
export const asName = (text: string): string => disguise(text).replace(/^(\d|-(?=\d|$))/, OTHER_LETTER);

const REGEX_PART =
  /\\[pPxuUb]\{[^}]*\}|\(\?(?:P?<\w+>|[\w-]*:?)|\{[\d, ]*\}|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*\]|\^\\\.|\\[^]|[^]/gu;

function standInsOf(part: string): string {
  const marks = part.replace(/\[:\^?\w+:\]|\\[pPxuU]\{[^}]*\}|\\[^\W_]/g, (escape) =>
    /^\\[nt]$/.test(escape) ? ' ' : '',
  );
  return [...marks.replace(/\\(.)|./g, (all, escaped?: string) => escaped ?? all)]
    .filter((mark) => MARKS.includes(mark))
    .map(standInFor)
    .join('');
}

/** A Rust regex that takes each stand-in for its mark. `\s` needs no change, as a space's stand-in is a space. */
export const acceptStandIns = (regex: string): string =>
  regex.replace(REGEX_PART, (part) => {
    // A call of a Less mixin is read as an at-rule.
    if (part === '^\\.') return `^[.@${standInFor('.')}]`;
    if (part.startsWith('[')) {
      const added = standInsOf(part.replace(/^\[\^?|\]$/g, ''));
      return part.replace(/(?<!\\)-?\]$|\]$/, (end) => added + end);
    }
    const isLiteral = /^(\\[^\w<>]|\\[nt]|[^\\.^$|?*+(){}[])$/.test(part);
    const standIn = isLiteral ? standInsOf(part) : '';
    return standIn ? `(?:${part}|${standIn})` : part;
  });
