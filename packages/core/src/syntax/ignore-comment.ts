import type { SgNode } from '@ast-grep/napi';
import type { SourceFile } from '../match/helper-types';
import { STACKED, readIgnores } from '../match/ignore-comments';
import { indexLines } from '../match/lines';
import { extensionOf, nameOf } from '../paths';
import { type Block, partsOf } from './source/blocks';
import { parse, spanOf } from './source/parse';

/** What opens a comment, and what closes it. */
type Marks = readonly [string, string?];

const SLASHES: Marks = ['//'];
const BLOCK: Marks = ['/*', '*/'];
const MARKUP: Marks = ['<!--', '-->'];
const JSX: Marks = ['{/*', '*/}'];
const WITHIN_COMMENT: Marks = ['*'];

/** For the files that are not parsed. */
const BY_NAME: [Marks, string][] = [
  [
    SLASHES,
    'jsonc json5 sass styl java kt kts swift go rs c h cc cpp hpp m mm cs php dart scala gradle groovy proto',
  ],
  [
    ['#'],
    'py rb sh bash zsh yaml yml toml graphql gql tf pl r ex exs ps1 properties feature dockerfile makefile',
  ],
  [['--'], 'sql lua hs elm'],
  [[';'], 'ini clj cljs el'],
  [MARKUP, 'md xml svg hbs ejs erb'],
  [['{#', '#}'], 'twig njk j2 jinja'],
];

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

function inScript(nodes: SgNode[], before: string): Marks | undefined {
  const [inner, outer] = nodes.filter((node) => node.kind() !== 'string_fragment');
  const kind = inner?.kind();
  if (kind === 'comment') return WITHIN_COMMENT;
  // A comment between two lines of text would take away the space between them.
  if (kind === 'jsx_text') return /[>}]\s*$/.test(before) ? JSX : undefined;
  if (kind === 'jsx_element') return JSX;
  if (kind !== 'template_string') return kind === 'string' ? undefined : SLASHES;
  const owner = outer?.text() ?? '';
  if (/^(styled[.(]|(css|keyframes|createGlobalStyle)\b)/.test(owner)) return BLOCK;
  return /^(template\s*:|html`)/.test(owner) && !/<[^>]*$/.test(before.slice(before.lastIndexOf('`')))
    ? MARKUP
    : undefined;
}

function isBetweenTags([inner]: SgNode[], before: string): boolean {
  const isInExpression = /\{[^}]*$/.test(before.slice(before.lastIndexOf('>') + 1));
  return !isInExpression && (!inner || ['element', 'text'].includes(String(inner.kind())));
}

/** Undefined where a comment would be no comment, as in a string or between the attributes of an HTML tag. */
function marksAt(file: SourceFile, offset: number): Marks | undefined {
  const block = partsOf(file).blocks.findLast(
    ({ start, text }) => start <= offset && offset <= start + text.length,
  );
  if (!block) {
    const name = (extensionOf(file.path).slice(1) || nameOf(file.path)).toLowerCase();
    return BY_NAME.find(([, names]) => names.split(' ').includes(name))?.[0];
  }
  const before = file.content.slice(block.start, offset);
  if (block.grammar === 'Css')
    return before.lastIndexOf('/*') > before.lastIndexOf('*/') ? WITHIN_COMMENT : BLOCK;
  const nodes = nodesAround(block, offset);
  if (block.grammar !== 'Html') return inScript(nodes, before);
  if (!isBetweenTags(nodes, before)) return undefined;
  return block.markup === 'mdx' ? JSX : MARKUP;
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
