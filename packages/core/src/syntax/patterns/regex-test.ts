import { type TextTest, allOf, always, anyOf } from '../source/text-tests';

const ATOM = /\\[pPxuUb]\{[^}]*\}|\\[^]|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\((?:\?:)?|[^]/u.source;
const TOKEN = new RegExp(`(${ATOM})((?:[*+?]|\\{[^}]*\\})*)`, 'gu');
/** Flags, named groups, nested classes and escapes with digits change what the characters after them mean. */
const UNREAD = /\(\?[^:]|\[[^\]]*\[|\\[pPxuU][^{]|\\[\]]/;

/** Tests for the literal text that every match of a Rust regex must contain. */
export function regexTest(source: string): TextTest {
  if (UNREAD.test(source)) return always;
  const tokens = source.matchAll(TOKEN);

  /** Reads up to the `)` of the current group. */
  function readGroup(): TextTest {
    const alternatives: TextTest[] = [];
    let needs: TextTest[] = [];
    let run = '';
    const endRun = (): void => {
      const literal = run;
      if (literal) needs.push((text) => text.includes(literal));
      run = '';
    };
    for (let next = tokens.next(); !next.done; next = tokens.next()) {
      const [, atom = '', repeat = ''] = next.value;
      if (atom === ')') {
        if (repeat && repeat !== '+') return always;
        break;
      }
      const isLiteral = /^(\\[^\w<>]|[^\\.^$|([])$/u.test(atom);
      if (isLiteral && !repeat) {
        run += atom.replace('\\', '');
        continue;
      }
      endRun();
      if (atom.startsWith('(')) needs.push(readGroup());
      if (atom === '|') {
        alternatives.push(allOf(needs));
        needs = [];
      }
    }
    endRun();
    return anyOf([...alternatives, allOf(needs)]);
  }
  return readGroup();
}
