import type { NapiConfig, Rule, SgNode } from '@ast-grep/napi';
import type { SourceFile } from '../../match/helper-types';
import type { Block } from '../source/block';
import { isScript } from '../source/blocks';
import { remember } from '../source/remember';
import { search } from '../source/trees';
import { withoutComments } from './past-comments';
import { type Search, searchOf } from './searches';

/** Each check of a single node compiles the rule anew, so for more nodes than this a walk of its own is faster. */
const MAX_SINGLE_CHECKS = 8;

interface Hit {
  node: SgNode;
  /** The searches that can match a node of its kind. If there is only one, that one did. */
  owners: Search[];
}

interface Walk {
  members: Search[];
  hits: Hit[];
}

const walkOf = remember<Block, { walk?: Walk }>(() => ({}));

const needsOwnTree = (it: Search, block: Block): boolean =>
  it.hasCode && isScript(block) && it.tripsOnComments();

function walkFor(file: SourceFile, block: Block): Walk {
  const members: Search[] = [];
  const any: Rule[] = [];
  for (const pattern of file.patterns?.() ?? []) {
    const it = searchOf(pattern);
    const config =
      it.canShare &&
      !members.includes(it) &&
      it.mayMatch(block.text) &&
      !it.skips(file) &&
      !needsOwnTree(it, block) &&
      it.configFor(block);
    if (!config) continue;
    members.push(it);
    any.push(config.rule);
  }
  if (members.length < 2) return { members: [], hits: [] };
  const hits = search(block, { rule: { any } }).map((node) => {
    const kind = String(node.kind());
    return { node, owners: members.filter(({ kinds }) => kinds?.includes(kind) ?? true) };
  });
  return { members, hits };
}

/** The nodes that a search matches. Walking a tree is costly, so one walk serves all the patterns that the file will be asked for. */
export function nodesIn(file: SourceFile, block: Block, it: Search, config: NapiConfig): SgNode[] {
  if (needsOwnTree(it, block)) return search(withoutComments(block), config);
  // A stylesheet's rules match more kinds than they name.
  const walk =
    it.canShare && block.grammar !== 'Css' ? (walkOf(block).walk ??= walkFor(file, block)) : undefined;
  if (!walk?.members.includes(it)) return search(block, config);
  const candidates = walk.hits.filter(({ owners }) => owners.includes(it));
  if (candidates.filter(({ owners }) => owners.length > 1).length > MAX_SINGLE_CHECKS)
    return search(block, config);
  return candidates
    .filter(({ node, owners }) => owners.length === 1 || node.matches(config))
    .map(({ node }) => node);
}
