import type { Span } from '../../match/helper-types';
import type { StyleDialect } from '../../languages';
import { alone, isCss, mendStatement } from './mend-statement';
import { type Statement, readStatements } from './read-statements';

export interface MendedStylesheet {
  text: string;
  /** Statements that hold a block in their value, which is not read. */
  unread: Span[];
  /**
   * The grammar reads an at-rule's arguments only if it is nested and has no block. This text holds the other
   * at-rules in that form. It starts `shift` characters before the stylesheet.
   */
  atRules?: { text: string; shift: number };
}

/** Most statements are plain CSS, and one parse can tell that of many. */
const GROUP_SIZE = 32;
const OPENER = '@_{';
const OF_CSS = /^@(media|supports|import|charset|namespace|container|layer|[a-z-]*keyframes)\b/;

function mendAll(text: string, statements: Statement[]): string[] {
  const mended: string[] = [];
  for (let first = 0; first < statements.length; first += GROUP_SIZE) {
    const group = statements
      .slice(first, first + GROUP_SIZE)
      .map((it) => [text.slice(it.offset, it.end), it] as const);
    const isPlain = isCss(group.map((it) => alone(...it)).join('\n'));
    mended.push(
      ...group.map(([written, statement]) => (isPlain ? written : mendStatement(written, statement))),
    );
  }
  return mended;
}

/** The grammar refuses a semicolon that ends no statement. */
function mendGap(text: string, code: string, endsStatement: boolean): string {
  const kept = endsStatement ? code.search(/\S/) : -1;
  return text.replace(/;/g, (semicolon, at: number) => (code[at] === ';' && at !== kept ? ' ' : semicolon));
}

/** Rewrites each statement that the CSS grammar cannot read, so that none can take others with it. Offsets are kept. */
export function mendStylesheet(text: string, dialect: StyleDialect): MendedStylesheet | undefined {
  const { statements, code } = readStatements(text, dialect) ?? {};
  if (!statements || !code) return undefined;
  const forms = mendAll(text, statements);
  const unread: Span[] = [];
  let mended = '';
  let atRules = '';
  let previous: Statement | undefined;
  const fillTo = (end: number): void => {
    const gap = mendGap(
      text.slice(mended.length, end),
      code.slice(mended.length, end),
      previous?.hasBlock === false,
    );
    // The grammar wants a semicolon after an at-rule also where it is the last in its block.
    const lacksEnd = previous?.kind === 'at-rule' && !previous.hasBlock && /^\s[^;]*$/.test(gap);
    mended += lacksEnd ? `;${gap.slice(1)}` : gap;
  };
  statements.forEach((statement, index) => {
    const { offset, end, kind, hasBlock, isNested } = statement;
    const [written, form = ''] = [text.slice(offset, end), forms[index]];
    fillTo(offset);
    mended += form;
    previous = statement;
    if (form === written) return;
    if (/\{[^]*:/.test(written.replace(/"[^"]*"|'[^']*'/g, ''))) unread.push({ offset, end });
    if (kind === 'at-rule' && (hasBlock || !isNested) && !OF_CSS.test(written))
      atRules = `${atRules.padEnd(offset)}${mendStatement(written, { kind, hasBlock: false, isNested: true })};`;
  });
  fillTo(text.length);
  return {
    text: mended,
    unread,
    ...(atRules && { atRules: { text: `${OPENER}${atRules}}`, shift: OPENER.length } }),
  };
}
