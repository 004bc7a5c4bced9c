import { posix } from 'node:path';
import type { SgNode } from '@ast-grep/napi';
import { toList } from '../collections';
import type { Rule } from '../config/rule';
import { DebtError, messageOf } from '../errors';
import type { Captures, FixFunction, SourceFile, Span } from '../match/helper-types';
import { folderOf } from '../paths';
import { sourceOf } from '../syntax/imports/read-imports';
import { closest, kindOf } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { isScript } from '../syntax/source/blocks';
import { spanOf, startOf } from '../syntax/source/parse';
import { hasWord } from '../syntax/source/text-tests';
import { readingOf } from '../syntax/source/trees';
import { type Edit, type Part, overlap, refuse, textOf } from './draft';
import { type Filled, fillCode, fillText } from './fill';
import * as grouping from './grouping';
import * as meaning from './meaning';
import { after, isJsxChild, nodesAt } from './nodes';
import {
  CONTINUES,
  endOfCode,
  followsOpenStatement,
  isBareBody,
  isStatement,
  reachBack,
  removeNode,
  removeStatement,
} from './remove';
import type { NeededImport, RuleFix } from './rule-fix';
import { type Capture, type Site, UNNAMED } from './sites';
import { type Frame, HOLE, type Parsed, type Template, parseIn, parseTemplate, toTemplate } from './template';

/** The edit that fixes one finding. */
export interface Rewrite extends Edit {
  /** The code that it relies on, if that is more than it changes. */
  reach?: Span;
  /** The stretches of its new text that must each be one node. Without any, all that is known is that it parses. */
  nodes?: Span[];
  /** The statement around it, which must stay one. */
  statement?: Span;
  /** Its parts, without a key or an export's name that it keeps. */
  code?: Part[];
  imports?: NeededImport[];
  block?: Block;
  /** The packages that its rule does away with. */
  dropped?: string[];
}

const MOCK = /\b(?:jest|vi)\s*\.\s*\w*(?:[mM]ock|Actual)\w*(?:<.*>)?\(\s*['"`]([^'"`]+)/g;
const HOISTED = /^(jest|vi)\s*\.\s*(mock|hoisted)\b/;
const NO_CODE = 'The fixed code would not parse.';

/** Calls a fix's function. A capture that it copies into its text is found again, and guarded like any other. */
function callFix(make: FixFunction, { content, path }: SourceFile, site: Site, id: string): string {
  const texts = [...site.captures]
    .filter(([name]) => !name.startsWith(UNNAMED))
    .map(([name, { offset, end }]) => [name, content.slice(offset, end)] as const);
  let text: unknown;
  try {
    text = make(
      Object.assign([content.slice(site.offset, site.end)], Object.fromEntries(texts)) as unknown as Captures,
    );
    if (typeof (text ?? '') !== 'string') throw new Error('it returned neither a string nor nothing');
  } catch (error) {
    throw new DebtError(`The fix of rule ${id} failed on ${path}: ${messageOf(error)}`);
  }
  if (typeof text !== 'string') refuse("The rule's fix function returned nothing for it.");
  if (site.matcher !== 'pattern' && site.matcher !== 'regex') return text;
  const isPattern = site.matcher === 'pattern';
  const names = new Map(
    texts
      .filter(([name, code]) => site.captures.get(name)?.nodes[0] && !/^[\w$]*$/.test(code))
      .sort((a, b) => b[1].length - a[1].length)
      .map(([name, code]) => [code, isPattern ? `$${name}` : `$<${name}>`]),
  );
  const copies = [...names.keys()].map((code) => code.replace(/[^\w\s]/g, '\\$&'));
  const copy = copies.length > 0 ? [`(?<![\\w$]|[^.]\\.)(?:${copies.join('|')})(?![\\w$])`] : [];
  // In a regex's function, as in one for `String.replace`, a `$` is only itself.
  const marks = [...copy, ...(isPattern ? [] : ['\\$'])];
  return marks.length > 0
    ? text.replace(new RegExp(marks.join('|'), 'g'), (it) => names.get(it) ?? '$$')
    : text;
}

/** Cuts off an operator that the parser took for a part of the finding, as the `await` of `await a<T>(b).c()`. */
function trimmed(site: Site, node: SgNode, block: Block): Site {
  const offset = block.start + grouping.trueStart(node);
  if (offset <= site.offset) return site;
  const base = grouping.chainOf(node).at(-1) ?? node;
  const cut = node.text().slice(0, offset - site.offset);
  if (!/^(await|unary|binary)_expression$/.test(kindOf(base)) || /\b(new|as|satisfies)\s*$/.test(cut))
    refuse('The parser misreads the code here.');
  const captures = [...site.captures].map(([name, it]) => {
    const isLink = it.nodes[0] && grouping.chainOf(it.nodes[0]).length > 1;
    if (it.offset === site.offset && !isLink) refuse('The parser misreads the code here.');
    return [name, it.offset === site.offset ? { ...it, offset } : it] as const;
  });
  return { ...site, offset, captures: new Map(captures) };
}

const shifted = (spans: Span[], by: number): Span[] =>
  spans.map(({ offset, end }) => ({ offset: offset + by, end: end + by }));

const around = (open: string, { parts, nodes }: Filled, close: string): Filled => ({
  parts: [open, ...parts, close],
  nodes: shifted(nodes, open.length),
});

/** The parentheses or braces that an expression or a type needs in the place of a node. */
function bracketsFor(code: SgNode, text: string, node: SgNode, isTrimmed: boolean): string {
  const slot = grouping.slotOf(node);
  if (isJsxChild(node)) return '{}';
  if (grouping.isTarget(node) && !grouping.isAssignable(code))
    refuse(`It is assigned to or deleted here, which ${meaning.shown(text)} cannot be.`);
  const isCalled = kindOf(node.parent()) === 'call_expression' && slot.level === grouping.OPERAND.level;
  if (isCalled && kindOf(node) === 'call_expression' && /^(member|subscript)_/.test(kindOf(code)))
    refuse('Its result is called here, and the fix would give that call another `this`.');
  const keepsChain = grouping.isOptionalChain(node);
  if (keepsChain && slot.isContinued && !grouping.isOptionalChain(code))
    refuse('Its `?.` skips the code after it, and would no longer do so.');
  const place = isTrimmed ? { ...slot, ...grouping.OPERAND } : slot;
  const isMistaken = !isTrimmed && grouping.isExpression(node) && grouping.isMistakenAt(node, text);
  return grouping.needsParentheses(code, place, { keepsChain }) || isMistaken ? '()' : '';
}

function framesFor({ captures }: Site, node: SgNode, { text, holes: [hole] }: Template): Frame[] {
  const leads = hole?.offset === 0 ? captures.get(hole.name)?.nodes[0] : undefined;
  if (isJsxChild(node) && (/^[<{]/.test(text) || isJsxChild(leads) || (hole && !leads && text === HOLE)))
    return ['children'];
  if (kindOf(node) === 'shorthand_property_identifier') return ['expression', 'property'];
  const isWhole = isStatement(node) || kindOf(node.parent()) === 'expression_statement';
  if (grouping.isExpression(node)) return isWhole ? ['expression', 'statements'] : ['expression'];
  if (isWhole) return ['statements'];
  if (grouping.isType(node)) return ['type'];
  if (kindOf(node) === 'jsx_attribute') return ['attribute'];
  if (kindOf(node.parent()) === 'object') return ['property'];
  return kindOf(node.parent()) === 'class_body' ? ['member'] : [];
}

/** Puts the filled template in the place of a node. */
function place(
  content: string,
  site: Site,
  node: SgNode,
  block: Block,
  filled: Filled,
  parsed: Parsed,
): Rewrite {
  const text = textOf(content, filled.parts);
  const { frame } = parsed;
  if (frame === 'children') return { offset: site.offset, end: site.end, ...filled };
  // The new text groups as its template does, unless it starts with a capture that goes on, as `$A.b` does.
  const isKnown =
    frame === 'expression' && parsed.root && grouping.chainOf(parsed.root).at(-1)?.text() !== HOLE;
  const { root } = isKnown ? parsed : (parseIn(frame, text, block.grammar) ?? refuse(NO_CODE));
  const isTrimmed = site.offset > block.start + startOf(node);
  const statement = isStatement(node) ? node : closest(node, /_(statement|declaration)$/);
  const span = { offset: site.offset, end: site.end };
  let brackets = '';
  let closing = '';
  if (frame === 'expression' || frame === 'type')
    brackets = bracketsFor(root ?? refuse(NO_CODE), text, node, isTrimmed);
  else if (frame === 'statements' && statement) {
    const isSimple = /^(expression|return|throw)_statement$|^variable_declaration$/.test(kindOf(root));
    const isBare = isBareBody(statement) && statement.parent()?.field('initializer')?.id() !== statement.id();
    const { end } = spanOf(statement, block.start);
    const ending = /[ \t]*;$/.exec(content.slice(site.offset, end))?.[0] ?? '';
    const isBlock = /^(if|for|for_in|while|try|switch)_statement$|^(function|class)_/.test(kindOf(root));
    if (isBare && !isSimple && kindOf(root) !== kindOf(node)) brackets = '{}';
    // The file's own `;` stays, unless the fix brings one or needs none.
    const needsNone = brackets !== '' || text.endsWith(';') || (isBlock && text.endsWith('}'));
    if (needsNone) span.end = Math.max(site.end, endOfCode(block, statement));
    else if (site.end === end) span.end -= ending.length;
    const next = after(statement);
    const mayRunOn =
      next?.isNamed() &&
      (CONTINUES.test(next.text()) || !/^.*\n/.test(content.slice(end, block.start + startOf(next))));
    if (!needsNone && !statement.text().endsWith(';') && mayRunOn) closing = ';';
  }

  const isOneNode = root !== undefined && frame !== 'statements';
  const whole = {
    ...filled,
    nodes: [...filled.nodes, ...(isOneNode ? [{ offset: 0, end: text.length }] : [])],
  };
  const inner = frame === 'statements' && brackets ? ' ' : '';
  const wrapped = around(brackets.charAt(0) + inner, whole, inner + brackets.charAt(1) + closing);
  const code = textOf(content, wrapped.parts);
  // TypeScript takes `a << (b<T>())` for a call with type arguments, and then fails.
  if (/<<\s*\(.*>\s*\(/s.test(content.slice(Math.max(0, span.offset - 4), span.offset) + code))
    refuse('TypeScript would misread the fixed code.');
  const opensStatement = statement !== undefined && spanOf(statement, block.start).offset === site.offset;
  const mayContinue = opensStatement && CONTINUES.test(code);
  const lead =
    mayContinue && followsOpenStatement(statement)
      ? ';'
      : grouping.spaceBetween(content.charAt(span.offset - 1), code);
  const trail = grouping.spaceBetween(code, content.charAt(span.end));
  return {
    ...span,
    ...around(lead, wrapped, trail),
    reach: mayContinue ? reachBack(block, statement, span) : undefined,
    statement: statement && frame !== 'statements' ? spanOf(statement, block.start) : undefined,
  };
}

/** A name may stand for more than its value: for a key, for an export, or for both tags of an element. */
function placeName(content: string, site: Site, node: SgNode, { parts }: Filled): Rewrite | undefined {
  const { offset, end } = site;
  const text = textOf(content, parts);
  const parent = node.parent();
  const isShorthand = kindOf(node) === 'shorthand_property_identifier';
  if (isShorthand && !/^[\w$]+\s*[:(]|^\.\.\./.test(site.imported ? '' : text)) {
    if (!site.imported) refuse('It is also the name of a property here, which the fix would change.');
    return { offset, end, code: parts, parts: text === node.text() ? parts : [`${node.text()}: `, ...parts] };
  }
  if (
    site.imported &&
    kindOf(parent) === 'export_specifier' &&
    !parent?.field('alias') &&
    text !== node.text()
  )
    return { offset, end, code: parts, parts: [...parts, ` as ${node.text()}`] };
  let name = node;
  while (kindOf(name.parent()) === 'member_expression') name = name.parent() as SgNode;
  const tag = name.parent();
  const closing = kindOf(tag) === 'jsx_opening_element' && tag?.parent()?.field('close_tag')?.field('name');
  if (!closing) return undefined;
  const shift = startOf(closing) - startOf(name);
  if (content.slice(offset + shift, end + shift) !== content.slice(offset, end)) refuse(NO_CODE);
  return { offset, end: end + shift, parts: [...parts, { offset: end, end: offset + shift }, ...parts] };
}

function rewriteCode(
  file: SourceFile,
  site: Site,
  template: Template,
  imported: string[],
): Rewrite | undefined {
  const { node, block } = site;
  if (!node || !block || !isScript(block)) return undefined;
  const frames: Frame[] = site.matcher === 'pattern' ? framesFor(site, node, template) : ['expression'];
  let parsed: Parsed | undefined;
  for (const frame of frames) parsed ??= parseTemplate(frame, template.text, block.grammar);
  if (!parsed) return site.matcher === 'pattern' && frames.length > 0 ? refuse(NO_CODE) : undefined;
  const isTorn = ({ nodes: [first], offset }: Capture): boolean =>
    first !== undefined &&
    offset === block.start + startOf(first) &&
    grouping.isExpression(first) &&
    grouping.isLoose(first);
  if ((grouping.isExpression(node) && grouping.isMisread(node)) || [...site.captures.values()].some(isTorn))
    refuse('The parser misreads the code here.');
  meaning.keepsEvaluation(file, site, template, parsed);
  meaning.keepsGlobals(file, site, parsed, imported);
  const filled = fillCode(file.content, site, template, parsed);
  return (
    placeName(file.content, site, node, filled) ?? place(file.content, site, node, block, filled, parsed)
  );
}

function remove(file: SourceFile, site: Site, node: SgNode, block: Block): Rewrite {
  const parts = site.captures.size > 0 ? [...site.captures.values()].flatMap(({ nodes }) => nodes) : [];
  const hasCode = site.spelled?.some((it) => /[($]/.test(it) && !/^\^|\$$/.test(it));
  const active = (hasCode ? parts : node.namedChildren()).find(meaning.hasEffects);
  if (active && isScript(block) && site.matcher === 'pattern')
    refuse(`Deleting it would also drop ${meaning.shown(active.text())}, which may have an effect.`);
  if (hasCode && site.matcher === 'pattern') meaning.keepsTokens(file, site, '');
  return removeNode(file.content, block, node);
}

/** Only the matched text goes, unless it is a statement that leaves a gap which the next would fall into. */
function removeText({ content }: SourceFile, { offset, end, block }: Site): Rewrite {
  const text = content.slice(offset, end);
  const code = { offset: end - text.trimStart().length, end: offset + text.trimEnd().length };
  const statement =
    block && isScript(block) && code.offset < code.end && nodesAt(block, code).find(isStatement);
  const edit = statement && removeStatement(content, block, statement);
  return edit && edit.parts.length > 0
    ? edit
    : { offset, end, parts: [], reach: edit ? edit.reach : undefined };
}

function rewriteText(file: SourceFile, site: Site, template: Template): Rewrite {
  const { offset, end, matcher } = site;
  if (matcher !== 'imports') {
    const keepsEnding =
      matcher === 'pattern' && file.content[end - 1] === ';' && !/[;}]$/.test(template.text);
    return { offset, end: keepsEnding ? end - 1 : end, parts: fillText(template, site) };
  }
  const name = site.captures.get('0') ?? site;
  const rest = { offset: name.end, end: Math.max(end, name.end) };
  return { offset, end: rest.end, parts: [{ offset, end: name.offset }, template.text, rest] };
}

/** A relative specifier is written from the config's folder. This gives it from a file's. */
function specifierFrom(path: string, configFolder: string, specifier: string): string {
  if (!/^\.\.?(\/|$)/.test(specifier)) return specifier;
  const target = posix.join(configFolder, specifier);
  const bare = (it: string): string => it.replace(/(\/index)?(\.[cm]?[jt]sx?)?$/, '');
  if (bare(target) === bare(path)) refuse('The fix would have this file import itself.');
  return posix.relative(`/w/${folderOf(path)}`, `/w/${target}`).replace(/^(?!\.\.(\/|$))/, './');
}

/** Whether a node is in a call that the test runner moves above the file's imports. */
function isHoisted(node: SgNode): boolean {
  const call = closest(node, /^call_expression$/);
  return call !== undefined && (HOISTED.test(call.text()) || isHoisted(call));
}

/** The edit that a rule's fix makes of a finding. It throws a `Refusal` if that would not be right. */
export function rewrite(file: SourceFile, found: Site, rule: Rule, fix: RuleFix): Rewrite {
  const { node, block, matcher } = found;
  const isPattern = matcher === 'pattern';
  const site = node && block && isPattern && isScript(block) ? trimmed(found, node, block) : found;
  const unparsed = block && isPattern ? shifted(readingOf(block).unparsed, block.start) : [];
  const statement = node && unparsed.length > 0 && closest(node, /_(statement|declaration)$/);
  const read = statement && block ? spanOf(statement, block.start) : site;
  if (unparsed.some((it) => overlap(it, read))) refuse('The parser cannot read the code here.');
  const specifier = site.imported?.specifier ?? '';
  if (site.imported?.mayBeOther)
    refuse(`The name has a default or is assigned to, so it may not be that of ${specifier}.`);
  if (/\/fp(\/|$)/.test(specifier) && !toList(rule.draft.fields.from).some((it) => /\/fp(\/|$)/.test(it)))
    refuse(`It comes from ${specifier}, whose functions take their arguments in another order.`);

  const mocked =
    site.imported?.specifier ??
    (matcher === 'imports' && node ? sourceOf(node)?.text().slice(1, -1) : undefined);
  if (mocked && [...file.content.matchAll(MOCK)].some(([, name]) => name === mocked))
    refuse(`The file mocks ${mocked}, and that mock would no longer apply.`);

  const isMade = typeof fix.text !== 'string';
  const written = typeof fix.text === 'string' ? fix.text : callFix(fix.text, file, site, rule.id);
  const fromFile = (name: string): string => specifierFrom(file.path, rule.draft.folders.fix, name);
  const template = toTemplate(
    isPattern ? written.trim() : matcher === 'imports' ? fromFile(written) : written,
    site,
    isMade,
  );
  const imports = fix.imports
    .filter(({ local }) => !isMade || !local || hasWord(written, local))
    .map((it) => ({ ...it, specifier: fromFile(it.specifier) }));
  if (imports.some((it) => it.local && !it.isType) && node && isHoisted(node))
    refuse("The fix needs an import, and a mock's factory runs before the file's imports.");
  const isWhole = isPattern || matcher === 'imports';
  let made: Rewrite;
  if (template.text === '' && node && block && isWhole) made = remove(file, site, node, block);
  else if (template.text === '' && !isWhole) made = removeText(file, site);
  else {
    if (isPattern) meaning.keepsTokens(file, site, isMade ? written : '');
    meaning.keepsCaptures(file, site, template, isMade);
    const locals = imports.flatMap(({ local }) => local ?? []);
    const asCode = matcher === 'imports' ? undefined : rewriteCode(file, site, template, locals);
    made = asCode ?? rewriteText(file, site, template);
  }
  const kept = made.parts.filter((part: Part) => typeof part !== 'string');
  const lost = isPattern ? { ...site, end: Math.max(site.end, made.end) } : site;
  meaning.keepsComments(file, lost, kept, textOf(file.content, made.parts));
  return { ...made, imports, block, dropped: toList(rule.draft.fields.from) };
}
