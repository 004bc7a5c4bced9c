import type { NapiConfig, Rule } from '@ast-grep/napi';
import type { SourceFile, Span, SyntaxPattern } from '../../match/helper-types';
import type { Block } from '../source/block';
import { isScript, partsOf, scriptsOf } from '../source/blocks';
import { expressionsOf, unreadExpressionsOf } from '../source/expressions';
import { noteUnparsed } from '../source/note-unparsed';
import { spanOf } from '../source/parse';
import { remember } from '../source/remember';
import { type AtRulesTree, readingOf, search } from '../source/trees';
import { withoutComments } from './past-comments';
import { type Search, searchOf } from './searches';

/** The matches in the arguments of a stylesheet's at-rules that its main tree does not show. */
function inAtRules(
  atRules: AtRulesTree,
  block: Block,
  it: Search,
  config: NapiConfig,
  found: Span[],
): Span[] {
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

function findInBlock(file: SourceFile, block: Block, it: Search): Span[] {
  const config = (block.text === file.content || it.mayMatch(block.text)) && it.configFor(block);
  if (!config) return [];
  const searched = it.hasCode && isScript(block) && it.tripsOnComments() ? withoutComments(block) : block;
  const found = search(searched, config).map((node) => spanOf(node, block.start));
  const { atRules } = readingOf(block);
  const all = atRules ? found.concat(inAtRules(atRules, block, it, config, found)).sort(byOffset) : found;
  noteUnparsed(file, block, all, it.mayMatchLines);
  return all;
}

/** The matches of a regex in the spans. One that lies in several counts once. */
function narrow({ content }: SourceFile, spans: Span[], regex: RegExp): Span[] {
  const ends = new Map<number, number>();
  for (const { offset, end } of spans)
    for (const match of content.slice(offset, end).matchAll(regex))
      ends.set(offset + match.index, offset + match.index + match[0].length);
  return [...ends].map(([offset, end]) => ({ offset, end }));
}

const PROPERTY: Rule = {
  kind: 'pair',
  has: { field: 'key', regex: '^styles$' },
  inside: { kind: 'decorator', regex: '^@Component\\(', stopBy: 'end' },
};

const STYLES: NapiConfig = {
  rule: {
    any: [{ kind: 'string' }, { kind: 'template_string' }],
    inside: { any: [PROPERTY, { kind: 'array', inside: PROPERTY }] },
  },
};

/** The `styles` of a file's Angular components. SCSS's parser reads plain CSS too. */
const inlineStylesOf = remember((file: SourceFile): Block[] => {
  if (!file.content.includes('@Component(') || !/\bstyles\s*:/.test(file.content)) return [];
  return scriptsOf(file).flatMap((block) =>
    search(block, STYLES).map((node): Block => {
      const { offset, end } = spanOf(node, block.start);
      // `${a}` becomes SCSS's own interpolation.
      const text = file.content.slice(offset + 1, end - 1).replaceAll('${', '#{');
      return { grammar: 'Css', styles: 'scss', start: offset + 1, text };
    }),
  );
});

export function findPattern(file: SourceFile, pattern: SyntaxPattern): Span[] {
  const it = searchOf(pattern);
  if (!it.mayMatch(file.content) || it.skips(file)) return [];
  const { blocks, foreign } = partsOf(file);
  for (const { like, start, text } of foreign)
    if (it.fits(like) && it.mayMatch(text)) file.noteUnparsed?.(start);
  for (const { start, text } of it.hasCode ? unreadExpressionsOf(file) : [])
    if (it.fits({ grammar: 'TypeScript' }) && it.mayMatch(text)) file.noteUnparsed?.(start);
  let found: Span[] = [];
  const inner = [...(it.hasCode ? expressionsOf(file) : []), ...inlineStylesOf(file)];
  for (const block of [...blocks, ...inner]) found = found.concat(findInBlock(file, block, it));
  if (it.narrowTo) found = narrow(file, found, it.narrowTo);
  return found.sort(byOffset);
}
