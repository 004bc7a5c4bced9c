import type { SgNode } from '@ast-grep/napi';
import { type Grammar, faultsIn, parse, spanOf } from '../source/parse';

/** A pattern's code, with the code around it that makes it parse, and the kind of the node that it stands for. */
export interface Snippet {
  context: string;
  selector?: string;
}

/** ast-grep writes a metavariable with `_` in CSS, where `$` is no letter. */
const METAVARIABLES = /^([$_]+[A-Z_\d]*[\s,;]*)+$/;

/** ast-grep takes code with syntax errors as a pattern, which then silently matches nothing. */
export function isCode(code: string, grammar: Grammar): boolean {
  // A metavariable may stand where no name could, and an element or a statement may be left unclosed.
  return faultsIn(parse(grammar, code)).every(
    (node) => METAVARIABLES.test(node.text()) || node.is(';') || node.is('raw_text'),
  );
}

export const nodesOf = (node: SgNode): SgNode[] => [node, ...node.children().flatMap(nodesOf)];

/** The code as one node of its own in a `frame`, where `…` marks its place. */
export function framed(code: string, frame: string, grammar: Grammar): Snippet | undefined {
  const [before = '', after = ''] = frame.split('…');
  const context = before + code + after;
  if (!isCode(context, grammar)) return undefined;
  const end = before.length + code.length;
  const node = nodesOf(parse(grammar, context)).find((it) => {
    const span = spanOf(it, 0);
    return (
      it.isNamed() &&
      span.offset === before.length &&
      (span.end === end || (span.end === end + 1 && after[0] === ';'))
    );
  });
  return node && { context, selector: String(node.kind()) };
}
