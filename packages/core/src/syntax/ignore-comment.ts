import type { SgNode } from '@ast-grep/napi';
import {
  BLOCK_COMMENT,
  type CommentMarks,
  HTML_COMMENT,
  JSX_COMMENT,
  SLASHES,
  languageOf,
} from '../languages';
import type { SourceFile } from '../match/helper-types';
import { STACKED, readIgnores } from '../match/ignore-comments';
import { indexLines } from '../match/lines';
import type { Block } from './source/block';
import { partsOf } from './source/blocks';
import { parse, spanOf } from './source/parse';

const WITHIN_COMMENT: CommentMarks = ['*'];

/** How far above a finding a comment may still cover it. */
const MAX_LINES_UP = 20;

/** The nodes that start before an offset and end after it, innermost first. */
function nodesAround(block: Block, offset: number): SgNode[] {
  const holds = (node: SgNode): boolean => {
    const span = spanOf(node, block.start);
    return span.offset < offset && offset < span.end;
  };
  const root = parse(block.grammar, block.text);
  const nodes: SgNode[] = [];
  for (let node = root.children().find(holds); node; node = node.children().find(holds)) nodes.unshift(node);
  return nodes;
}

function inScript(nodes: SgNode[], before: string): CommentMarks | undefined {
  const [inner, outer] = nodes.filter((node) => node.kind() !== 'string_fragment');
  const kind = inner?.kind();
  if (kind === 'comment') return WITHIN_COMMENT;
  // A comment between two lines of text would take away the space between them.
  if (kind === 'jsx_text') return /[>}]\s*$/.test(before) ? JSX_COMMENT : undefined;
  if (kind === 'jsx_element') return JSX_COMMENT;
  if (kind !== 'template_string') return kind === 'string' ? undefined : SLASHES;
  const owner = outer?.text() ?? '';
  if (/^(styled[.(]|(css|keyframes|createGlobalStyle)\b)/.test(owner)) return BLOCK_COMMENT;
  return /^(template\s*:|html`)/.test(owner) && !/<[^>]*$/.test(before.slice(before.lastIndexOf('`')))
    ? HTML_COMMENT
    : undefined;
}

function isBetweenTags([inner]: SgNode[], before: string): boolean {
  const isInExpression = /\{[^}]*$/.test(before.slice(before.lastIndexOf('>') + 1));
  return !isInExpression && (!inner || ['element', 'text'].includes(String(inner.kind())));
}

/** Undefined where a comment would be no comment, as in a string or between the attributes of an HTML tag. */
function marksAt(file: SourceFile, offset: number): CommentMarks | undefined {
  const block = partsOf(file).blocks.findLast(
    ({ start, text }) => start <= offset && offset <= start + text.length,
  );
  if (!block) return languageOf(file.path).comment;
  const before = file.content.slice(block.start, offset);
  if (block.grammar === 'Css')
    return before.lastIndexOf('/*') > before.lastIndexOf('*/') ? WITHIN_COMMENT : BLOCK_COMMENT;
  const nodes = nodesAround(block, offset);
  if (block.grammar !== 'Html') return inScript(nodes, before);
  if (!isBetweenTags(nodes, before)) return undefined;
  return languageOf(file.path).comment;
}

/** The comment that ignores a rule on a line, with an empty place for the reason, and the line to put it above. */
export function ignoreComment(
  file: SourceFile,
  rule: string,
  line: number,
): { line: number; text: string } | undefined {
  const { path, content } = file;
  const lines = indexLines(content);
  for (let above = line; above > Math.max(0, line - MAX_LINES_UP); above--) {
    // Another tool's comment must stay next to the line that it is about.
    if (above > 1 && STACKED.test(lines.text(above - 1))) continue;
    const start = lines.offset(above, 1);
    const indent = /^[ \t]*/.exec(lines.text(above))?.[0] ?? '';
    const marks = start === 0 && content.startsWith('#!') ? undefined : marksAt(file, start + indent.length);
    if (!marks) continue;
    const text = `${indent}${marks[0]} debt-ignore-next-line ${rule} -- ${marks[1] ? ` ${marks[1]}` : ''}`;
    const edited = `${content.slice(0, start)}${text}\n${content.slice(start)}`;
    return readIgnores(path, edited).at(rule, line + 1) ? { line: above, text } : undefined;
  }
  return undefined;
}
