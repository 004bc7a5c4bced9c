import type { SgNode } from '@ast-grep/napi';
import { groupBy } from '../collections';
import { languageOf } from '../languages';
import type { SourceFile, Span } from '../match/helper-types';
import { importsOf } from '../syntax/imports/read-imports';
import { kindOf } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { spanOf } from '../syntax/source/parse';
import { readingOf } from '../syntax/source/trees';
import { type Edit, holds, indentAt, lineStart, overlap, refuse } from './draft';
import { forNextLine } from './next-line';
import { isComment, quoteOf } from './nodes';
import { CONTINUES } from './remove';
import type { NeededImport } from './rule-fix';

const isNamed = ({ imported }: NeededImport): boolean =>
  imported !== undefined && !/^(default|\*)$/.test(imported);

const itemOf = ({ imported, local }: NeededImport, rename: string): string =>
  imported === local ? `${local}` : `${imported}${rename}${local}`;

function importStatements(imports: NeededImport[], source: string): string[] {
  return [...groupBy(imports, ({ isType }) => (isType ? 'import type' : 'import'))].flatMap(([head, all]) => {
    const items = all.filter(isNamed).map((it) => itemOf(it, ' as '));
    const clauses = all
      .filter((it) => !isNamed(it))
      .map(({ local, imported }) => local && (imported === '*' ? `* as ${local}` : local));
    if (items.length > 0) clauses.push(`{ ${items.join(', ')} }`);
    return clauses.map((clause) => (clause ? `${head} ${clause} from ${source}` : `import ${source}`));
  });
}

function requireStatements(imports: NeededImport[], source: string): string[] {
  const items = imports.filter(isNamed).map((it) => itemOf(it, ': '));
  const others = imports.filter((it) => !isNamed(it));
  if (others.some(({ imported }) => imported === 'default'))
    refuse('The fix needs a default import, which has no sure form in a CommonJS file.');
  return [
    ...others.map(({ local }) => `${local ? `const ${local} = ` : ''}require(${source})`),
    ...(items.length > 0 ? [`const { ${items.join(', ')} } = require(${source})`] : []),
  ];
}

function isCommonJs({ path }: SourceFile, block: Block, statements: SgNode[]): boolean {
  if (/\.cjs$/.test(path)) return true;
  if (!/\.jsx?$/.test(path) || statements.some((it) => /^(import|export)_statement$/.test(kindOf(it))))
    return false;
  return (
    importsOf(block).some(({ kind }) => kind === 'require') ||
    /^\s*(module\.)?exports\b|\b__(dir|file)name\b/m.test(block.text)
  );
}

/** Adds names to the braces of an import that the block has already. */
function merge(
  content: string,
  block: Block,
  head: SgNode[],
  imports: NeededImport[],
  removals: Edit[],
): Edit | undefined {
  for (const { node, specifier } of importsOf(block)) {
    if (specifier !== imports[0]?.specifier) continue;
    const isImport = kindOf(node) === 'import_statement' && kindOf(node.child(1)) !== 'type';
    const holder = isImport ? node : node.parent();
    const isTop = (isImport ? node : holder?.parent())?.parent()?.is('program');
    const isAtHead = isImport || head.some((it) => it.id() === holder?.parent()?.id());
    const list =
      isTop && isAtHead && holder?.find({ rule: { kind: isImport ? 'named_imports' : 'object_pattern' } });
    if (!list || list.text().includes('...')) continue;
    const last = list
      .namedChildren()
      .filter((it) => !isComment(it))
      .map((it) => spanOf(it, block.start))
      .findLast((span) => !removals.some((it) => holds(it, span)));
    if (!last) continue;
    const isAlone = content.slice(lineStart(content, last.offset), last.offset).trim() === '';
    const gap = isAlone ? `\n${indentAt(content, last.offset)}` : ' ';
    const items = imports.map((it) => itemOf(it, isImport ? ' as ' : ': '));
    // Before an item that has a comment after it, so that the comment stays with its item.
    if (/^,?[ \t]*\/[/*]/.test(content.slice(last.end, last.end + 80)))
      return { offset: last.offset, end: last.offset, parts: items.map((it) => `${it},${gap}`) };
    return { offset: last.end, end: last.end, parts: items.map((it) => `,${gap}${it}`) };
  }
  return undefined;
}

const IMPORT = /^(import\b(?!\s*[.(])|(const|let|var)\s[^=]+=\s*require\(|require\([^()]*\)\s*(;|$|\/))/;
const DIRECTIVE = /^['"][^'"]*['"]\s*(;|$|\/[/*])/;
const SETS_UP = /^(require|process|jest|vi|__dirname|__filename)$/;

/**
 * The directives and imports that a script starts with, and the calls among them that set something up, such as
 * `dotenv.config()`. Those use nothing but imports, so they cannot need what is imported below them.
 */
function headOf(block: Block, rewrites: Span[], keepsLastCalls: boolean): SgNode[] {
  const head: SgNode[] = [];
  const imported = new Set<string>();
  const namesOf = (node: SgNode): string[] =>
    node
      .findAll({ rule: { any: [{ kind: 'identifier' }, { kind: 'shorthand_property_identifier_pattern' }] } })
      .map((it) => it.text());
  for (const it of readingOf(block).tree.namedChildren()) {
    if (isComment(it) || it.is('hash_bang_line')) continue;
    const span = spanOf(it, block.start);
    if (!it.is('import_statement') && rewrites.some((rewrite) => overlap(rewrite, span))) break;
    if (IMPORT.test(it.text())) for (const name of namesOf(it)) imported.add(name);
    else if (
      !DIRECTIVE.test(it.text()) &&
      !(
        it.is('expression_statement') && namesOf(it).every((name) => imported.has(name) || SETS_UP.test(name))
      )
    )
      break;
    head.push(it);
  }
  return keepsLastCalls
    ? head
    : head.slice(0, head.findLastIndex((it) => IMPORT.test(it.text()) || DIRECTIVE.test(it.text())) + 1);
}

/** A comment about the whole file, which has to stay above its imports. */
const HEADER =
  /^#!|<reference |@(ts-(no)?check|jsx|flow|\w+-environment|file|module|author)|eslint-(disable|env)(?!-)|copyright|©|licen[cs]e|SPDX/i;

/** The index of the first of the comments that belong to a statement. Line comments that follow each other are one. */
function withOwnComments(content: string, block: Block, nodes: SgNode[], statement: number): number {
  const spans = nodes.slice(0, statement + 1).map((it) => spanOf(it, block.start));
  const textAt = (index: number): string => nodes[index]?.text() ?? '';
  const touchesNext = (index: number): boolean =>
    !/\n\s*\n/.test(content.slice(spans[index]?.end, spans[index + 1]?.offset));
  let index = statement;
  while (index > 0 && forNextLine(textAt(index - 1))) index--;
  while (index > 0 && touchesNext(index - 1)) {
    let first = index - 1;
    while (textAt(first).startsWith('//') && textAt(first - 1).startsWith('//') && touchesNext(first - 1))
      first--;
    if (nodes.slice(first, index).some((it) => HEADER.test(it.text()))) break;
    index = first;
  }
  return index;
}

/** Where new imports go: below the others, or else above the first statement and its own comments. */
function insertion(content: string, block: Block, last: SgNode | undefined, lines: string[]): Edit {
  if (last) {
    const { offset, end: written } = spanOf(last, block.start);
    const end = written - (/\s*\n\s*;$/.exec(last.text())?.[0].length ?? 0);
    const indent = indentAt(content, offset);
    const [rest] = /^[ \t]*(\/\/.*)?\n/.exec(content.slice(end, content.indexOf('\n', end) + 1)) ?? [];
    const at = end + (rest?.length ?? 0);
    const parts = lines.map((line) =>
      rest ? `${indent}${line}\n` : `\n${indent}${line.replace(/;?$/, ';')}`,
    );
    return { offset: at, end: at, parts };
  }
  const children = readingOf(block).tree.namedChildren();
  const index = children.findIndex((it) => !isComment(it) && !it.is('hash_bang_line'));
  const startOf = (at: number): number => spanOf(children[at] as SgNode, block.start).offset;
  if (index === -1) refuse('The fix needs an import, and this script has no code.');
  const isOpen = CONTINUES.test(content.charAt(startOf(index)));
  const offset = startOf(withOwnComments(content, block, children, index));
  const parts = lines.map(
    (line) => `${isOpen ? line.replace(/;?$/, ';') : line}\n${indentAt(content, offset)}`,
  );
  return { offset, end: offset, parts };
}

/** The edits that give a script some imports, in its own style. `removals` are those that take others away. */
export function addImports(
  file: SourceFile,
  block: Block,
  imports: NeededImport[],
  { removals, rewrites }: Record<'removals' | 'rewrites', Edit[]>,
): Edit[] {
  const statements = readingOf(block).tree.namedChildren();
  if (languageOf(file.path).kind === 'page' && !statements.some((it) => kindOf(it) === 'import_statement'))
    refuse('The fix needs an import, and this script may not be a module.');
  const isImport = (it: SgNode): boolean => /^import\b(?!\s+type\b)[^=]*$/.test(it.text());
  if (file.path.endsWith('.cts') && !statements.some(isImport))
    refuse('The fix needs an import, and the options of this CommonJS file may not allow one.');
  const write = isCommonJs(file, block, statements) ? requireStatements : importStatements;
  const quote = quoteOf(block) ?? "'";
  // An `import` runs before all statements anyway, so it stays with the others.
  const head = headOf(block, rewrites, write === requireStatements);
  const model = head.at(-1);
  const ending = !model || /\S;$/.test(model.text()) ? ';' : '';
  const edits: Edit[] = [];
  const lines: string[] = [];
  for (const [specifier, all] of groupBy(imports, (it) => it.specifier)) {
    const named = all.filter((it) => isNamed(it) && !it.isType);
    const merged = merge(file.content, block, head, named, removals);
    if (merged) edits.push(merged);
    const isImported = importsOf(block).some(
      (it) => it.specifier === specifier && /^(import\s*['"]|require)/.test(it.node.text()),
    );
    const rest = all.filter((it) => (it.local ? !merged || !named.includes(it) : !isImported));
    lines.push(...write(rest, quote + specifier + quote).map((line) => line + ending));
  }
  return lines.length > 0 ? [...edits, insertion(file.content, block, model, lines)] : edits;
}
