import type { SgNode } from '@ast-grep/napi';
import { recent } from '../../recent';
import { type Grammar, parse, startOf } from '../source/parse';
import { choicesIn } from './choices';
import { type Snippet, isCode, nodesOf } from './snippet';

/** Each spelling of a pattern is searched for by itself, and they multiply. */
const MAX_SPELLINGS = 64;
const MAX_VERDICTS = 2000;
const verdicts = recent<boolean>(MAX_VERDICTS);

/** `return;` and `let a;` keep theirs: without it they would match `return a` and `let a = 1`. */
const OPEN_ENDED = /^((return|break|continue)|(export\s+)?(let|var)\s[^=]*)?\s*;$/;

function isEnding(token: SgNode): boolean {
  const parent = token.parent();
  if (token.is(',')) return /^[)\]}]$/.test(token.next()?.text() ?? '') && token.prev()?.isNamed() === true;
  return token.text() === ';' && token.is(';') && !OPEN_ENDED.test(parent?.text() ?? '');
}

/** ast-grep lets a file have semicolons and last commas that a pattern lacks, but not the other way round. */
function withoutEndings(snippet: Snippet, grammar: Grammar): Snippet {
  const root = parse(grammar, snippet.context);
  const endings = new Set(nodesOf(root).filter(isEnding).map(startOf));
  const context = snippet.context.replace(/[;,]/g, (mark, at: number) => (endings.has(at) ? '\n' : mark));
  const shapeOf = (node: SgNode): string =>
    nodesOf(node)
      .flatMap((it) => (it.isNamed() ? it.kind() : []))
      .join();
  if (endings.size === 0 || shapeOf(parse(grammar, context)) !== shapeOf(root) || !isCode(context, grammar))
    return snippet;
  // `f();` is a statement, and stays one.
  const isStatement = !snippet.selector && snippet.context.endsWith(';') && root.namedChildren().length === 1;
  return { context, selector: isStatement ? String(root.child(0)?.kind()) : snippet.selector };
}

/** Gives the spellings of a snippet that may occur in a text: other quotes, other parentheses, and added types. */
export function spellingsOf(snippet: Snippet, grammar: Grammar): (text: string) => Snippet[] {
  const isScript = grammar === 'Tsx' || grammar === 'TypeScript';
  const { context, selector } = isScript ? withoutEndings(snippet, grammar) : snippet;
  const root = parse(grammar, context);
  const nodes = nodesOf((selector && root.find({ rule: { kind: selector } })) || root);
  const choices = choicesIn(nodes, isScript).map(({ offset, end, spellings }) => ({
    offset,
    end,
    spellings: spellings.filter(
      ({ text }, index) =>
        index === 0 || isCode(context.slice(0, offset) + text + context.slice(end), grammar),
    ),
  }));

  return (content) => {
    let count = 1;
    const open = choices.map((choice) => {
      const likely = choice.spellings.filter(({ mayOccur }) => mayOccur(content));
      const kept =
        likely.length > 0 && count * likely.length <= MAX_SPELLINGS
          ? likely
          : [likely[0] ?? choice.spellings[0]];
      count *= kept.length;
      return { ...choice, spellings: kept };
    });
    // From the end, so that the offsets before it still hold.
    return open
      .sort((a, b) => b.offset - a.offset || b.end - a.end)
      .reduce(
        (codes, { offset, end, spellings }) =>
          codes.flatMap((code) =>
            spellings.map((it) => code.slice(0, offset) + (it?.text ?? '') + code.slice(end)),
          ),
        [context],
      )
      .filter((code, index) => index === 0 || verdicts(`${grammar} ${code}`, () => isCode(code, grammar)))
      .map((code) => ({ context: code, selector }));
  };
}
