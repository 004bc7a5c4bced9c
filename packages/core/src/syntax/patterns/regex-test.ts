import { type TextTest, allOf, always, anyOf } from '../source/text-tests';

const ATOM = /\\[pPxuUb]\{[^}]*\}|\\[^]|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\((?:\?:)?|[^]/u.source;
const TOKEN = new RegExp(`(${ATOM})((?:[*+?]|\\{[^}]*\\})*)`, 'gu');
/** Flags, named groups, nested classes and escapes with digits change what the characters after them mean. */
const UNREAD = /\(\?[^:]|\[[^\]]*\[|\\[pPxuU][^{]|\\[\]]/;

const LITERAL = /^(\\[^\w<>]|[^\\.^$|([])$/u;
const EDGE = '\\b';
/** Rust's `\s` has one character more than JavaScript's. */
const SPACE = '[\\s\\x85]';

/** What an atom adds to a run; undefined if it ends the run. */
function partOf(
  atom: string,
  repeat: string,
  previous: string | undefined,
  hasWholeWords: boolean,
): string | undefined {
  if (atom === '\\s')
    return /^[*+?]?$/.test(repeat) && /^\S$/.test(previous ?? '') ? SPACE + repeat : undefined;
  if (repeat) return undefined;
  if (LITERAL.test(atom)) return atom.replace('\\', '');
  return hasWholeWords && ['^', '$', EDGE].includes(atom) ? EDGE : undefined;
}

/** A run of literal characters, of `\s` with its repeat, and of edges. It cannot backtrack far. */
function runTest(run: string[]): TextTest {
  const isWordCharacter = (part = ''): boolean => /^\w$/.test(part);
  const source = run.map((part, index) => {
    if (part === EDGE)
      return isWordCharacter(run[index - 1]) !== isWordCharacter(run[index + 1]) ? '\\b' : '';
    return part.startsWith(SPACE) ? part : part.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
  });
  if (run.every((part) => [...part].length === 1)) {
    const literal = run.join('');
    return (text) => text.includes(literal);
  }
  const regex = new RegExp(source.join(''));
  return (text) => regex.test(text);
}

/**
 * Tests for the text that every match of a Rust regex must contain.
 * `hasWholeWords` says that the regex is tried on nodes that do not start or end inside a word.
 */
export function regexTest(source: string, hasWholeWords = false): TextTest {
  if (UNREAD.test(source)) return always;
  const tokens = source.matchAll(TOKEN);

  /** Reads up to the `)` of the current group. */
  function readGroup(): TextTest {
    const alternatives: TextTest[] = [];
    let needs: TextTest[] = [];
    const run: string[] = [];
    const endRun = (): void => {
      if (run.length > 0) needs.push(runTest(run.splice(0)));
    };
    for (let next = tokens.next(); !next.done; next = tokens.next()) {
      const [, atom = '', repeat = ''] = next.value;
      if (atom === ')') {
        if (repeat && repeat !== '+') return always;
        break;
      }
      const part = partOf(atom, repeat, run.at(-1), hasWholeWords);
      if (part) {
        run.push(part);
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
