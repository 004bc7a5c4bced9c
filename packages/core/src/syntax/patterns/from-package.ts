import type { SgNode } from '@ast-grep/napi';
import { groupBy } from '../../collections';
import type { SourceFile, Span, SyntaxPattern } from '../../match/helper-types';
import { byOffset } from '../../match/lines';
import { recent } from '../../recent';
import { type Meaning, meaningsOf } from '../imports/uses';
import type { Block } from '../source/block';
import { isScript } from '../source/blocks';
import { noteUnparsed } from '../source/note-unparsed';
import { parse, spanOf, startOf } from '../source/parse';
import { rememberEach } from '../source/remember-each';
import { search } from '../source/trees';
import { withoutComments } from './past-comments';
import { toConfig } from './pattern-config';
import { searchOf } from './searches';
import { nodesOf } from './snippet';

/** The capture that takes the place of the package's name in a pattern. */
const IMPORTED = 'NX_DEBT_IMPORTED';

export interface Opened {
  /** The pattern with a capture for the name, which then matches any spelling of it. */
  pattern: SyntaxPattern;
  /** What the package may call it. */
  names: string[];
  /** The pattern is that name and no more. */
  isNameAlone: boolean;
}

const letters = (text: string): string => text.replace(/^.*\/|[^a-z\d]/gi, '').toLowerCase();

/** `_`, `$`, or the package's own name, such as `ReactDOM` for `react-dom`. */
const namesModule = (name: string, packages: string[]): boolean =>
  /^[_$]$/.test(name) || packages.some((it) => letters(it) === letters(name));

/** Undefined if the pattern is not written as code, or has no name in it. */
function open(pattern: SyntaxPattern, packages: string[]): Opened | undefined {
  const config = toConfig(pattern);
  const code = config.rule.pattern;
  if (typeof code !== 'string') return undefined;
  const names = nodesOf(parse('Tsx', code)).filter(
    (node) =>
      /^(type_)?identifier$/.test(String(node.kind())) && !/^\$(\$\$)?[A-Z_]|^\$\$\$$/.test(node.text()),
  );
  const [name] = names;
  if (!name) return undefined;
  const { offset, end } = spanOf(name, 0);
  const isModule = namesModule(name.text(), packages);
  const member = isModule ? /^\.([A-Za-z_][\w$]*)/.exec(code.slice(end)) : null;
  const written = code.slice(offset, end + (member?.[0].length ?? 0));
  const opened = names
    .map(startOf)
    .filter((at) => code.startsWith(written, at) && !/[\w$]/.test(code.charAt(at + written.length)))
    .reduceRight((text, at) => `${text.slice(0, at)}$${IMPORTED}${text.slice(at + written.length)}`, code);
  return {
    pattern: { ...config, rule: { ...config.rule, pattern: opened } },
    names: member?.[1] ? [member[1]] : [name.text(), ...(isModule ? ['default'] : [])],
    isNameAlone: code.trim() === written,
  };
}

const MAX_PATTERNS = 1000;
const known = recent<{ opened?: Opened }>(MAX_PATTERNS);

export const openPattern = (pattern: SyntaxPattern, packages: string[]): Opened | undefined =>
  known(JSON.stringify([toConfig(pattern), packages]), () => ({ opened: open(pattern, packages) })).opened;

export interface PatternMatch {
  block: Block;
  /** It has the pattern's captures. */
  node: SgNode;
  /** Under `from`: the reference that it holds. */
  imported?: Meaning;
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The matches of a pattern in a block, from a walk of its own, so that their captures are this pattern's. */
export function matchesIn(block: Block, pattern: SyntaxPattern, constraints?: object): SgNode[] {
  const it = searchOf(pattern);
  const config = it.configFor(block);
  if (!config) return [];
  const searched = isScript(block) && it.hasCode && it.tripsOnComments() ? withoutComments(block) : block;
  return search(searched, { ...config, constraints: { ...config.constraints, ...constraints } });
}

function findOpened(file: SourceFile, opened: Opened, packages: string[]): PatternMatch[] {
  const meanings = meaningsOf(file, packages, opened.names);
  if (opened.isNameAlone) return meanings.map((it) => ({ block: it.block, node: it.node, imported: it }));
  return [...groupBy(meanings, ({ block }) => block)].flatMap(([block, own]) => {
    const byPlace = new Map(own.map((it) => [`${it.offset} ${it.end}`, it]));
    const spellings = new Set(own.map(({ offset, end }) => escaped(file.content.slice(offset, end))));
    const constraints = { [IMPORTED]: { regex: `^(${[...spellings].join('|')})$` } };
    const matches = matchesIn(block, opened.pattern, constraints).flatMap((node) => {
      // An element names itself twice, and the capture is the later of the two.
      const name = node.field('open_tag')?.field('name') ?? node.getMatch(IMPORTED);
      const span = name && spanOf(name, block.start);
      const imported = span && byPlace.get(`${span.offset} ${span.end}`);
      return imported ? { block, node, imported } : [];
    });
    const spans = matches.map(({ node }) => spanOf(node, block.start));
    noteUnparsed(file, block, spans, (text) => own.some(({ node }) => text.includes(node.text())));
    return matches;
  });
}

const found = rememberEach<SourceFile, PatternMatch[]>();

/** The matches in which the pattern's first name is a reference to what one of the packages exports. */
export function matchesFrom(file: SourceFile, pattern: SyntaxPattern, packages: string[]): PatternMatch[] {
  const opened = openPattern(pattern, packages);
  if (!opened || searchOf(opened.pattern).skips(file)) return [];
  return found(file, opened, () => findOpened(file, opened, packages));
}

export const findPatternFrom = (file: SourceFile, pattern: SyntaxPattern, packages: string[]): Span[] =>
  matchesFrom(file, pattern, packages)
    .map(({ block, node }) => spanOf(node, block.start))
    .sort(byOffset);
