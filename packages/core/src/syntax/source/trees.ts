import type { NapiConfig, SgNode } from '@ast-grep/napi';
import type { Span } from '../../match/helper-types';
import { asCss } from '../styles/as-css';
import { mendStylesheet } from '../styles/mend';
import { maskExpressions } from '../tags/mask-expressions';
import type { Block } from './block';
import { mendAmpersands, mendNewSyntax, parseScript } from './mend-script';
import { parse, spanOf } from './parse';
import { remember } from './remember';

/** A stylesheet's second tree, which has the arguments of its at-rules. It starts `shift` characters earlier. */
export interface AtRulesTree {
  tree: SgNode;
  shift: number;
}

export interface Reading {
  tree: SgNode;
  /** The parts that could not be parsed, as offsets in the block. */
  unparsed: Span[];
  atRules?: AtRulesTree;
}

/** A first parse. Looking for its errors takes a walk of the tree, so the first search does that on its way. */
interface Draft {
  tree: SgNode;
  text: string;
  reading?: Reading;
}

const ERROR = { kind: 'ERROR' };

const draftOf = remember(({ grammar, text: written, styles, markup }: Block): Draft => {
  if (grammar === 'Tsx' || grammar === 'TypeScript') return parseScript(grammar, written);
  const text = markup ? maskExpressions(written, markup, hideMarkup).text : asCss(written, styles ?? 'css');
  return { tree: parse(grammar, text), text };
});

/** Leaves the code in a template readable for a regex, and hides only what HTML would stumble on. */
const hideMarkup = (code: string, isValue: boolean): string =>
  code.replace(isValue ? /[<>"'=\s]/g : /[<>]/g, '_');

function mend({ grammar, styles }: Block, draft: Draft): Reading {
  const mended = grammar === 'Css' ? mendStylesheet(draft.text, styles ?? 'css') : undefined;
  let text = mended?.text ?? draft.text;
  if (grammar === 'Tsx' || grammar === 'TypeScript') text = mendNewSyntax(draft.tree, text);
  if (grammar === 'Tsx') text = mendAmpersands(text);
  // HTML allows a `<`, `>` or `&` in text where it starts no tag or entity. The grammar does not.
  if (grammar === 'Html')
    text = text.replace(
      /<!--[^]*?(?:-->|$)|<[!?/a-z](?:"[^"]*"|'[^']*'|[^<>"'])*>|([<>]|&(?!#?\w+;))/gi,
      (all, stray?: string) => (stray ? '_' : all),
    );
  const tree = text === draft.text ? draft.tree : parse(grammar, text);
  const errors = tree.findAll({ rule: ERROR }).map((node) => spanOf(node, 0));
  const atRules = mended?.atRules && { tree: parse('Css', mended.atRules.text), shift: mended.atRules.shift };
  return { tree, unparsed: [...errors, ...(mended?.unread ?? [])], atRules };
}

export function readingOf(block: Block): Reading {
  const draft = draftOf(block);
  return (draft.reading ??= draft.tree.find({ rule: ERROR })
    ? mend(block, draft)
    : { tree: draft.tree, unparsed: [] });
}

/** The nodes of a block that a rule matches, in order. */
export function search(block: Block, config: NapiConfig): SgNode[] {
  const draft = draftOf(block);
  if (!draft.reading) {
    const nodes = draft.tree.findAll({ ...config, rule: { any: [config.rule, ERROR] } });
    const isClean = !nodes.some((node) => node.is('ERROR'));
    draft.reading = isClean ? { tree: draft.tree, unparsed: [] } : mend(block, draft);
    if (isClean) return nodes;
  }
  return draft.reading.tree.findAll(config);
}
