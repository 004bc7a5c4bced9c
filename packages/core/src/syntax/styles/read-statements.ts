import { type AtRule, type ChildNode, Input, type Root } from 'postcss';
// The package's own `parse` compares the whole text once for each node, to correct offsets after comments.
import LessParser from 'postcss-less/lib/LessParser';
import { parse as parseScss } from 'postcss-scss';
import type { Span } from '../../match/helper-types';
import type { StyleDialect } from '../../languages';
import { COMMENT, STRING, URL } from './tokens';

/** A statement up to its block or its semicolon. */
export interface Statement extends Span {
  kind: 'selector' | 'declaration' | 'at-rule' | 'keyframes' | 'keyframe';
  hasBlock: boolean;
  isNested: boolean;
}

const COMMENTS = new RegExp(`\\\\[^]|${STRING}|${URL}|(${COMMENT})`, 'g');
const KEYFRAME = /^(from|to|\d+%)(\s*,\s*(from|to|\d+%))*$/;

/** The grammar knows only `@keyframes` that hold nothing but plain steps. */
const isPlainKeyframes = (node: AtRule): boolean =>
  /^[a-z-]*keyframes$/.test(node.name) &&
  /^[^\s"'()\d][^\s"'()]*$/.test(node.params) &&
  (node.nodes?.every((step) => step.type === 'rule' && KEYFRAME.test(step.selector)) ?? false);

function kindOf(node: ChildNode, hasBlock: boolean): Statement['kind'] {
  // What follows `@at-root` is a selector.
  if (node.type === 'atrule' && node.name === 'at-root' && node.params && hasBlock) return 'selector';
  if (node.type === 'atrule') return isPlainKeyframes(node) ? 'keyframes' : 'at-rule';
  if (!hasBlock) return 'declaration';
  return node.parent?.type === 'atrule' && isPlainKeyframes(node.parent as AtRule) ? 'keyframe' : 'selector';
}

function parseStylesheet(code: string, dialect: StyleDialect): Root | undefined {
  try {
    // Without `map: false`, PostCSS would read the source map that a comment names.
    if (dialect !== 'less') return parseScss(code, { map: false }) as Root;
    const parser = new LessParser(new Input(code, { map: false }));
    parser.parse();
    return parser.root;
  } catch {
    return undefined;
  }
}

/** The statements in order, and the text without its comments. Undefined if it has a syntax error. */
export function readStatements(
  text: string,
  dialect: StyleDialect,
): { statements: Statement[]; code: string } | undefined {
  // postcss-less loses count of its offsets after some comments.
  const code = text.replace(COMMENTS, (token, comment?: string) =>
    comment ? ' '.repeat(token.length) : token,
  );
  const root = parseStylesheet(code, dialect);
  if (!root) return undefined;
  const statements: Statement[] = [];
  const startOf = (node?: ChildNode): number | undefined => node?.source?.start?.offset;
  const read = (nodes: ChildNode[], limit: number, isNested: boolean): void =>
    nodes.forEach((node, index) => {
      const children = 'nodes' in node ? node.nodes : undefined;
      const offset = startOf(node) ?? 0;
      const next = startOf(nodes[index + 1]) ?? limit;
      const closer = children ? code.lastIndexOf('}', next - 1) : next;
      let end = children ? code.lastIndexOf('{', (startOf(children[0]) ?? closer) - 1) : next;
      while (end > offset && /[\s;]/.test(code.charAt(end - 1))) end--;
      const hasBlock = children !== undefined;
      statements.push({ offset, end, kind: kindOf(node, hasBlock), hasBlock, isNested });
      if (children) read(children, closer, true);
    });
  read(root.nodes, code.length, false);
  return { statements, code };
}
