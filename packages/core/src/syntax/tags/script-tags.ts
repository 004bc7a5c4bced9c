import type { NapiConfig, SgNode } from '@ast-grep/napi';
import { HTML_IN_STRING, WITH_BRACES } from '../../markups';
import type { Block } from '../source/block';
import { hasError, spanOf, startOf } from '../source/parse';
import { readingOf, search } from '../source/trees';
import { readMarkup } from './markup';
import type { Attribute, Tag } from './tag';

const OPENING: NapiConfig = {
  rule: { any: [{ kind: 'jsx_opening_element' }, { kind: 'jsx_self_closing_element' }] },
};

const TEMPLATE: NapiConfig = {
  rule: {
    any: [{ kind: 'string' }, { kind: 'template_string' }],
    nthChild: { position: 1, reverse: true },
    inside: { kind: 'pair', has: { field: 'key', regex: `^['"]?template['"]?$` } },
  },
};

/** The value is cut from the source, as the tree's own text may have been mended. */
function toAttribute(node: SgNode, source: string): Attribute {
  const [key, value] = node.namedChildren().filter((child) => !child.is('comment'));
  const name = key?.text() ?? '';
  if (!value) return { name };
  const { start, end } = value.range();
  const text = source.slice(start.index, end.index);
  if (value.is('string')) return { name, value: text.slice(1, -1) };
  return { name, value: value.is('jsx_expression') ? text.slice(1, -1).trim() : text };
}

function toTags(node: SgNode, { start, text }: Block): Tag[] {
  const name = node.field('name')?.text();
  if (!name) return [];
  let attributes: Attribute[] | undefined;
  return [
    {
      name,
      ...spanOf(node, start),
      // Each step in the tree is a native call, and most queries turn a tag down by its name.
      get attributes() {
        return (attributes ??= node
          .namedChildren()
          .filter((child) => child.is('jsx_attribute'))
          .map((child) => toAttribute(child, text)));
      },
    },
  ];
}

/** A `<` that follows no operand, so that it cannot compare or pass type arguments. */
const TAG_START = /<(?<=(?:^|[^\w$)\].\s'"`<]|\breturn)\s*<)[A-Za-z]/y;
const MAX_TAG_LENGTH = 2000;

/** Around a syntax error the parser may read a tag as operators. Such a tag is read again by itself. */
function lostTags(tree: SgNode, { text, start }: Block): Tag[] {
  return tree.findAll({ rule: { regex: '^<$' } }).flatMap((token) => {
    const at = (TAG_START.lastIndex = startOf(token));
    const parent = token.parent();
    if (!parent || !TAG_START.test(text)) return [];
    const kind = String(parent.kind());
    if (kind.startsWith('jsx_') || (kind.startsWith('type_') && !hasError(parent))) return [];
    const [tag] = readMarkup(text.slice(at, at + MAX_TAG_LENGTH), WITH_BRACES).tags;
    return tag && /^[\w$.:-]+$/.test(tag.name)
      ? { ...tag, offset: start + at, end: start + at + tag.end }
      : [];
  });
}

const hasErrors = (block: Block): boolean => readingOf(block).unparsed.length > 0;

function jsxTags(block: Block): Tag[] {
  if (block.grammar === 'TypeScript') {
    // JSX is an error in a .ts file, but fragments and misnamed files have it.
    if (!/<\/|\/>|=[{"]/.test(block.text) || !hasErrors(block)) return [];
    const asTsx: Block = { ...block, grammar: 'Tsx' };
    return hasErrors(asTsx) && !block.text.trimStart().startsWith('<') ? [] : jsxTags(asTsx);
  }
  const tags = search(block, OPENING).flatMap((node) => toTags(node, block));
  return hasErrors(block) ? tags.concat(lostTags(readingOf(block).tree, block)) : tags;
}

function inlineTags(block: Block): Tag[] {
  if (!block.text.includes('template')) return [];
  return search(block, TEMPLATE).flatMap((node) => {
    const start = block.start + startOf(node) + 1;
    return readMarkup(node.text().slice(1, -1), HTML_IN_STRING).tags.map((tag) => ({
      ...tag,
      offset: start + tag.offset,
      end: start + tag.end,
    }));
  });
}

/** The tags of a script: its JSX, and the `template` strings of its components. */
export function scriptTags(block: Block): Tag[] {
  const mayHaveTags = block.grammar === 'Tsx' ? /<\s*[\p{L}_$]/u : /<\/|\/>|^\s*<|\btemplate['"]?\s*:/;
  return mayHaveTags.test(block.text) ? jsxTags(block).concat(inlineTags(block)) : [];
}
