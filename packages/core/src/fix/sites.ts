import type { SgNode } from '@ast-grep/napi';
import { toList } from '../collections';
import type { Rule } from '../config/rule';
import { toRegExp } from '../config/values';
import type { SourceFile, Span, SyntaxPattern } from '../match/helper-types';
import { recent } from '../recent';
import { importsFrom, packageOf } from '../syntax/imports/match-imports';
import { sourceOf } from '../syntax/imports/read-imports';
import { kindOf } from '../syntax/imports/scopes';
import type { Meaning } from '../syntax/imports/uses';
import { type PatternMatch, matchesFrom, matchesIn } from '../syntax/patterns/from-package';
import { mapRules, toConfig, valuesOf } from '../syntax/patterns/pattern-config';
import type { Block } from '../syntax/source/block';
import { isScript, partsOf } from '../syntax/source/blocks';
import { spanOf, startOf } from '../syntax/source/parse';
import { isExpression } from './grouping';
import { blockAt, isComment, isJsxChild, nodesAt } from './nodes';

export interface Capture extends Span {
  /** None if it is empty, or a regex's group that is no expression. */
  nodes: SgNode[];
  isList?: boolean;
  /** How often the pattern has it. */
  times: number;
}

/** A finding, with all that its matcher knows of it. */
export interface Site extends Span {
  matcher: 'pattern' | 'regex' | 'text' | 'imports';
  block?: Block;
  /** The node that it is, if it is one. */
  node?: SgNode;
  /** Under `imports`, the capture 0 is the package's name. */
  captures: Map<string, Capture>;
  /** The code, kinds and regexes in the pattern. */
  spelled?: string[];
  imported?: Meaning;
}

interface Named {
  pattern: SyntaxPattern;
  captures: { name: string; isList: boolean; times: number }[];
  spelled: string[];
}

const ANONYMOUS = /(?<![\w$])(?:(\$\$\$)(?:_[A-Z_\d]*)?|\$_[A-Z_\d]*)(?![\w$])/g;
export const UNNAMED = 'NX_DEBT_UNNAMED';
const MAX_PATTERNS = 1000;
const known = recent<Named>(MAX_PATTERNS);

/** The pattern with names for `$$$` and `$_`, so that what they hold can be looked at before it is dropped. */
function withNames(pattern: SyntaxPattern): Named {
  let count = 0;
  const name = (code: string): string =>
    code.replace(ANONYMOUS, (_, list?: string) => `${list ?? '$'}${UNNAMED}${count++}`);
  const config = toConfig(pattern);
  const { rule } = mapRules(config, (it) =>
    typeof it.pattern === 'string' ? { ...it, pattern: name(it.pattern) } : it,
  );
  const named = { ...config, rule };
  const spelled = valuesOf(named, ['pattern', 'context', 'kind', 'regex']).filter(
    (it) => typeof it === 'string',
  );
  const lists = spelled.map((code): string[] => code.match(/\$(\$\$)?[A-Z][A-Z_\d]*/g) ?? []);
  const captures = [...new Set(lists.flat())].map((written) => ({
    name: written.replace(/^\$+/, ''),
    isList: written.startsWith('$$$'),
    times: Math.max(...lists.map((list) => list.filter((it) => it === written).length)),
  }));
  return { pattern: named, captures, spelled };
}

/** Some children of an element, with the spaces around them that it shows and without the line breaks that it drops. */
function shownChildren(block: Block, first: SgNode, last: SgNode): Span {
  const offset = spanOf(first.prev() ?? first, 0).end;
  const end = startOf(last.next() ?? last);
  const text = block.text.slice(offset, end);
  const [lead, trail] = [/^\s*\n\s*/, /(?<=\S)\s*\n\s*$/].map((it) => it.exec(text)?.[0].length ?? 0) as [
    number,
    number,
  ];
  return { offset: block.start + offset + lead, end: block.start + end - trail };
}

function siteOf({ block, node, imported }: PatternMatch, named: Named): Site {
  const span = spanOf(node, block.start);
  const captures = new Map<string, Capture>();
  for (const { name, isList, times } of named.captures) {
    const matched = isList ? node.getMultipleMatches(name) : toList(node.getMatch(name) ?? []);
    if (!isList && matched.length === 0) continue;
    const nodes = matched.filter((it) => kindOf(it) !== ',' && !isComment(it));
    const last = nodes.at(-1);
    const offset = nodes[0] ? block.start + startOf(nodes[0]) : span.end;
    const own = { offset, end: last ? spanOf(last, block.start).end : offset };
    const isText = isList && last && isJsxChild(last);
    captures.set(name, {
      ...(isText ? shownChildren(block, nodes[0] as SgNode, last) : own),
      nodes,
      isList,
      times,
    });
  }
  return { ...span, matcher: 'pattern', block, node, captures, spelled: named.spelled, imported };
}

function patternSites(file: SourceFile, pattern: SyntaxPattern, from: string[]): Site[] {
  if (toConfig(pattern).narrowTo !== undefined) return [];
  const named = known(JSON.stringify(pattern), () => withNames(pattern));
  const { blocks } = partsOf(file);
  const matches =
    from.length > 0
      ? matchesFrom(file, named.pattern, from).filter(({ block }) => blocks.includes(block))
      : blocks.flatMap((block) => matchesIn(block, named.pattern).map((node) => ({ block, node })));
  return matches.map((match) => siteOf(match, named));
}

/** A regex or a text may happen to match a whole expression, which then keeps its meaning as a pattern's does. */
function textSite(file: SourceFile, span: Span, groups: [string, Span][] = []): Site {
  const block = blockAt(file, span);
  const expressionAt = (it: Span): SgNode[] =>
    block && isScript(block) && it.end > it.offset && it.offset >= block.start
      ? nodesAt(block, it).filter(isExpression).slice(0, 1)
      : [];
  return {
    ...span,
    matcher: groups.length > 0 ? 'regex' : 'text',
    block,
    node: expressionAt(span)[0],
    captures: new Map(groups.map(([name, it]) => [name, { ...it, nodes: expressionAt(it), times: 1 }])),
  };
}

function regexSites(file: SourceFile, { source, flags }: RegExp): Site[] {
  const regex = new RegExp(source, `${flags.replace(/[dgy]/g, '')}dg`);
  return Array.from(file.content.matchAll(regex), ({ 0: text, index, indices }) => {
    const groups = [...(indices ?? []).entries(), ...Object.entries(indices?.groups ?? {})];
    return textSite(
      file,
      { offset: index, end: index + text.length },
      groups.map(([name, [offset, end] = [index, index]]) => [String(name), { offset, end }]),
    );
  });
}

function importSites(file: SourceFile, packages: string[]): Site[] {
  return importsFrom(file, packages).flatMap(({ node, span, specifier }) => {
    const source = sourceOf(node);
    if (!source) return [];
    const offset = span.offset + startOf(source) - startOf(node) + 1;
    const name = { offset, end: offset + (packageOf(specifier, packages)?.length ?? 0), nodes: [], times: 1 };
    const block = blockAt(file, span);
    const captures = new Map([['0', name]]);
    return {
      ...span,
      matcher: 'imports',
      block,
      node: block && (nodesAt(block, span).at(-1) ?? node),
      captures,
    };
  });
}

/** Gives the site of a rule's finding; undefined for a pattern's match in a template or an inline style. */
export function sitesOf(file: SourceFile, { draft: { fields } }: Rule): (finding: Span) => Site | undefined {
  const patterns = toList<SyntaxPattern>(fields.pattern);
  const sites = [
    ...patterns.flatMap((pattern) => patternSites(file, pattern, toList(fields.from))),
    ...toList(fields.regex).flatMap((regex) => regexSites(file, toRegExp(regex))),
    ...(fields.imports === undefined ? [] : importSites(file, toList(fields.imports))),
  ];
  // Of a statement and its expression, which may have one span, the first wins.
  const byPlace = new Map(sites.reverse().map((site) => [`${site.offset} ${site.end}`, site]));
  const isText = (span: Span): boolean =>
    patterns.some((it) => toConfig(it).narrowTo !== undefined) ||
    toList(fields.text).some(
      (it) => it.normalize() === file.content.slice(span.offset, span.end).normalize(),
    );
  return (span) =>
    byPlace.get(`${span.offset} ${span.end}`) ?? (isText(span) ? textSite(file, span) : undefined);
}
