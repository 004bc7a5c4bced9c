import type { NapiConfig, SgNode } from '@ast-grep/napi';
import type { SourceFile, Span, SyntaxPattern } from '../../match/helper-types';
import { type Block, blocksOf, foreignPartsOf } from '../source/blocks';
import { isGenerated } from '../source/is-generated';
import { noteUnparsed } from '../source/note-unparsed';
import { spanOf } from '../source/parse';
import { remember } from '../source/remember';
import { readingOf, search } from '../source/trees';
import { type Search, searchOf } from './searches';

/** Each check of a single node compiles the rule anew, so for more nodes than this a walk of its own is faster. */
const MAX_SINGLE_CHECKS = 8;

const isGeneratedFile = remember(({ content }: SourceFile) => isGenerated(content));
const verdictsOn = remember<SourceFile, Map<Search, boolean>>(() => new Map());

function mayMatchFile(file: SourceFile, it: Search): boolean {
  const verdicts = verdictsOn(file);
  let verdict = verdicts.get(it);
  if (verdict === undefined)
    verdicts.set(it, (verdict = it.mayMatch(file.content) && !(it.skipGenerated && isGeneratedFile(file))));
  return verdict;
}

const configIn = (file: SourceFile, block: Block, it: Search): NapiConfig | undefined =>
  mayMatchFile(file, it) && (block.text === file.content || it.mayMatch(block.text))
    ? it.configFor(block)
    : undefined;

interface SharedWalk {
  members: Search[];
  nodes: { node: SgNode; kind: string }[];
}

const walks = new WeakMap<Block, SharedWalk>();

/** A walk of a tree costs nearly as much as its parse, so one looks for all the patterns that the file will be asked for. */
function sharedWalk(file: SourceFile, block: Block): SharedWalk {
  let walk = walks.get(block);
  if (walk) return walk;
  const searches = [...new Set(file.patterns?.().map(searchOf))].filter(({ canShare }) => canShare);
  const rules = searches.map((it) => configIn(file, block, it)?.rule);
  const members = searches.filter((_, index) => rules[index]);
  const nodes =
    members.length > 1 ? search(block, { rule: { any: rules.filter((rule) => rule !== undefined) } }) : [];
  walk = {
    members: members.length > 1 ? members : [],
    nodes: nodes.map((node) => ({ node, kind: String(node.kind()) })),
  };
  walks.set(block, walk);
  return walk;
}

function nodesIn(file: SourceFile, block: Block, it: Search, config: NapiConfig): SgNode[] {
  // A stylesheet's rules match more kinds than they name.
  const walk = it.canShare && block.grammar !== 'Css' ? sharedWalk(file, block) : undefined;
  if (!walk?.members.includes(it)) return search(block, config);
  const mayBeOf = ({ kinds }: Search, kind: string): boolean => kinds?.includes(kind) ?? true;
  const candidates = walk.nodes.filter(({ kind }) => mayBeOf(it, kind));
  const doubtful = new Set(
    candidates.filter(({ kind }) => walk.members.some((other) => other !== it && mayBeOf(other, kind))),
  );
  if (doubtful.size > MAX_SINGLE_CHECKS) return search(block, config);
  return candidates.filter((hit) => !doubtful.has(hit) || hit.node.matches(config)).map(({ node }) => node);
}

/** The matches in the arguments of a stylesheet's at-rules that its main tree does not show. */
function inAtRules(block: Block, it: Search, config: NapiConfig, found: Span[]): Span[] {
  const { atRules } = readingOf(block);
  if (!atRules) return [];
  const known = new Set(found.map(({ offset }) => offset));
  return atRules.tree
    .findAll(config)
    .filter((node) => {
      // The at-rules stand in one block there, and without their own. What a rule says that they lack cannot be judged.
      const depth = node.ancestors().length - (node.is('at_keyword') ? 1 : 0);
      return depth > 3 || (depth === 3 && node.isNamed() && !it.hasNegation);
    })
    .map((node) => spanOf(node, block.start - atRules.shift))
    .filter(({ offset }) => !known.has(offset));
}

const byOffset = (a: Span, b: Span): number => a.offset - b.offset;

export function findPattern(file: SourceFile, pattern: SyntaxPattern): Span[] {
  const it = searchOf(pattern);
  if (!mayMatchFile(file, it)) return [];
  for (const { isStyle, start, text } of foreignPartsOf(file))
    if (it.fits(isStyle ? 'Css' : 'Tsx') && it.mayMatch(text)) file.noteUnparsed?.(start);
  return blocksOf(file)
    .flatMap((block) => {
      const config = configIn(file, block, it);
      if (!config) return [];
      const inTree = nodesIn(file, block, it, config).map((node) => spanOf(node, block.start));
      const found = inTree.concat(inAtRules(block, it, config, inTree)).sort(byOffset);
      noteUnparsed(file, block, readingOf(block).unparsed, found, it.mayMatchLines);
      return found;
    })
    .sort(byOffset);
}
