import type { SgNode } from '@ast-grep/napi';
import { groupBy } from '../../collections';
import type { SourceFile, Span } from '../../match/helper-types';
import type { Block } from '../source/block';
import { scriptsOf } from '../source/blocks';
import { spanOf } from '../source/parse';
import { rememberEach } from '../source/remember-each';
import { search } from '../source/trees';

/** A place where a name is written. */
export interface Mention extends Span {
  name: string;
  node: SgNode;
  block: Block;
}

export interface Declaration extends Mention {
  /** Where the name holds. At the top of a script that is the whole file, as a component's scripts share their names. */
  scope: Span;
  /** A type and a value may have one name without hiding each other. A namespace of types hides only the `A` of a type `A.B`. */
  hides: 'types' | 'values' | 'both' | 'namespaces';
}

export interface Names {
  declarations: Declaration[];
  references: Mention[];
}

const NAME_KINDS = [
  'identifier',
  'type_identifier',
  'shorthand_property_identifier',
  'shorthand_property_identifier_pattern',
];
export const FUNCTION =
  /^((generator_)?function(_declaration|_expression)?|arrow_function|method_definition)$/;
const BLOCK = /^(program|statement_block|switch_body|for_statement|for_in_statement)$/;
const VAR_SCOPE = new RegExp(`${FUNCTION.source}|^(program|class_static_block|internal_module)$`);

export const kindOf = (node: SgNode | null | undefined): string => String(node?.kind() ?? '');

export const isField = (parent: SgNode, field: string, node: SgNode): boolean =>
  parent.field(field)?.id() === node.id();

export function closest(node: SgNode, kinds: RegExp): SgNode | undefined {
  for (let it = node.parent(); it; it = it.parent()) if (kinds.test(kindOf(it))) return it;
  return undefined;
}

/** The destructuring pattern that binds a name, or the name itself. */
function outermostPattern(node: SgNode): SgNode {
  const parent = node.parent();
  const kind = kindOf(parent);
  const isBound =
    parent &&
    (/^(object|array|rest)_pattern$/.test(kind) ||
      (kind === 'pair_pattern' && isField(parent, 'value', node)) ||
      (kind.endsWith('assignment_pattern') && isField(parent, 'left', node)));
  return isBound ? outermostPattern(parent) : node;
}

type Role = [scope: SgNode | undefined, hides: Declaration['hides']] | 'reference' | 'other';

function roleOf(name: SgNode): Role {
  const node = outermostPattern(name);
  const parent = node.parent();
  if (!parent) return 'other';
  const is = (field: string): boolean => isField(parent, field, node);
  const declares = (field: string, scope: () => SgNode | undefined, hides: Declaration['hides']): Role =>
    is(field) ? [scope(), hides] : 'reference';
  const block = (): SgNode | undefined => closest(parent, BLOCK);
  const owner = (): SgNode | undefined => parent.parent()?.parent() ?? undefined;
  switch (kindOf(parent)) {
    case 'variable_declarator': {
      const scope = parent.parent()?.is('variable_declaration') ? VAR_SCOPE : BLOCK;
      return declares('name', () => closest(parent, scope), 'values');
    }
    case 'for_in_statement': {
      const word = parent.field('kind')?.text();
      if (!word) return 'reference';
      return declares('left', () => (word === 'var' ? closest(parent, VAR_SCOPE) : parent), 'values');
    }
    case 'assignment_expression':
      return kindOf(parent.child(0)) === 'using' ? declares('left', block, 'values') : 'reference';
    case 'import_alias':
      return parent.namedChildren()[0]?.id() === node.id() ? [block(), 'both'] : 'reference';
    case 'required_parameter':
    case 'optional_parameter':
      return is('name') ? 'other' : declares('pattern', owner, 'values');
    case 'arrow_function':
    case 'catch_clause':
      return declares('parameter', () => parent, 'values');
    case 'function_declaration':
    case 'generator_function_declaration':
    case 'function_signature':
      return declares('name', block, 'values');
    case 'function_expression':
    case 'generator_function':
      return declares('name', () => parent, 'values');
    case 'class':
      return declares('name', () => parent, 'both');
    case 'class_declaration':
    case 'abstract_class_declaration':
    case 'enum_declaration':
      return declares('name', block, 'both');
    case 'interface_declaration':
    case 'type_alias_declaration':
      return declares('name', block, 'types');
    case 'type_parameter':
      return declares('name', owner, 'types');
    case 'mapped_type_clause':
      return declares('name', owner, 'types');
    case 'infer_type':
      return [closest(parent, /^conditional_type$/), 'types'];
    case 'import_specifier':
      return is('name') && parent.field('alias') ? 'other' : [block(), 'both'];
    case 'import_clause':
    case 'namespace_import':
    case 'import_require_clause':
      return [block(), 'both'];
    case 'export_specifier':
      return is('alias') || owner()?.field('source') ? 'other' : 'reference';
    case 'nested_type_identifier':
    case 'index_signature':
      return is('name') ? 'other' : 'reference';
    case 'jsx_opening_element':
    case 'jsx_self_closing_element':
      return /^[a-z]/.test(name.text()) ? 'other' : 'reference';
    case 'member_expression':
      return parent.parent()?.is('jsx_closing_element') ? 'other' : 'reference';
    case 'jsx_closing_element':
    case 'jsx_namespace_name':
    case 'namespace_export':
      return 'other';
    default:
      return 'reference';
  }
}

/** A name, and the nodes in which it holds. */
type Bound = [node: SgNode, holders: (SgNode | undefined)[], hides: Declaration['hides']];

const wordsOf = (node?: SgNode | null): SgNode[] =>
  node?.isLeaf() ? [node] : (node?.namedChildren().flatMap(wordsOf) ?? []);

function fullNameOf(container: SgNode): string {
  const outer = closest(container, BLOCK);
  const owner = outer?.parent();
  return `${owner?.is('internal_module') ? fullNameOf(owner) : outer?.id()}.${container.field('name')?.text()}`;
}

/** A namespace with nothing but types in it is no value. */
const hasValues = (body: SgNode): boolean =>
  body
    .namedChildren()
    .some((it) => !/^(interface_|type_alias_|comment)/.test(kindOf(it.field('declaration') ?? it)));

/** What enums and namespaces bind by themselves: an enum's members, and each part of the name `A.B`. */
function readContainers(block: Block): { bound: Bound[]; merged: Map<number, SgNode[]> } {
  const rule = { any: [{ kind: 'enum_declaration' }, { kind: 'internal_module' }] };
  const all = /\b(enum|namespace)\s/.test(block.text) ? search(block, { rule }) : [];
  const bound: Bound[] = [];
  // Those of one name share their members. So each namespace, and its body, leads to the bodies of them all.
  const merged = new Map<number, SgNode[]>();
  for (const group of groupBy(all, (it) => kindOf(it) + fullNameOf(it)).values()) {
    const bodies = group.flatMap((it) => it.field('body') ?? []);
    for (const it of group) {
      const body = it.field('body') ?? it;
      if (it.is('enum_declaration')) {
        const members = body.namedChildren().flatMap((member) => wordsOf(member.field('name') ?? member));
        for (const node of members) bound.push([node, bodies, 'values']);
        continue;
      }
      merged.set(it.id(), bodies).set(body.id(), bodies);
      for (const [index, node] of wordsOf(it.field('name')).entries())
        bound.push([node, [index > 0 ? body : closest(it, BLOCK)], hasValues(body) ? 'both' : 'namespaces']);
    }
  }
  return { bound, merged };
}

/** Where a block declares names and refers to them. Without `wanted`, all names. */
export function namesInBlock(block: Block, wanted?: string[]): Names {
  const names: Names = { declarations: [], references: [] };
  const regex = wanted && `^(${wanted.join('|').replaceAll('$', '\\$')})$`;
  const rule = { any: NAME_KINDS.map((kind) => ({ kind })), ...(regex && { regex }) };
  const mentionOf = (node: SgNode): Mention => ({
    ...spanOf(node, block.start),
    name: node.text(),
    node,
    block,
  });
  const declare = (...[node, holders, hides]: Bound): void => {
    for (const holder of holders) {
      const scope = holder?.parent() ? spanOf(holder, block.start) : { offset: 0, end: Infinity };
      names.declarations.push({ ...mentionOf(node), scope, hides });
    }
  };
  const { bound, merged } = readContainers(block);
  for (const it of bound) if (wanted?.includes(it[0].text()) ?? true) declare(...it);
  const declared = new Set(names.declarations.map(({ node }) => node.id()));
  for (const node of search(block, { rule })) {
    const role = declared.has(node.id()) ? 'other' : roleOf(node);
    if (role === 'reference') names.references.push(mentionOf(node));
    else if (role !== 'other') {
      const [holder, hides] = role;
      const bodies = holder && merged.get(holder.id());
      const isExported =
        bodies && closest(node, /^(export_statement|internal_module)$/)?.is('export_statement');
      declare(node, isExported ? bodies : [holder], hides);
    }
  }
  return names;
}

const known = rememberEach<Block, Names>();

/** Where blocks declare some names and refer to them. */
export function namesAmong(blocks: Block[], wanted: string[]): Names {
  const all = blocks
    .filter(({ text }) => wanted.some((name) => text.includes(name)))
    .map((block) => known(block, wanted.join(), () => namesInBlock(block, wanted)));
  return {
    declarations: all.flatMap((it) => it.declarations),
    references: all.flatMap((it) => it.references),
  };
}

export const namesIn = (file: SourceFile, wanted: string[]): Names => namesAmong(scriptsOf(file), wanted);

/** The declaration that a name means at a place, if the file has one. */
export function resolve(
  declarations: Declaration[],
  { name, offset, block, node }: Pick<Mention, 'name' | 'offset' | 'block'> & { node?: SgNode },
): Declaration | undefined {
  const isType = kindOf(node) === 'type_identifier';
  let nearest: Declaration | undefined;
  for (const it of declarations) {
    const { scope } = it;
    if (it.name !== name || offset < scope.offset || offset >= scope.end) continue;
    if (it.hides === (isType ? 'values' : 'types')) continue;
    if (it.hides === 'namespaces' && !(node && closest(node, /^(nested_type_identifier|import_alias)$/)))
      continue;
    const isNearer =
      !nearest ||
      scope.offset > nearest.scope.offset ||
      scope.end < nearest.scope.end ||
      (scope.end === Infinity && nearest.scope.end === Infinity && nearest.block !== block);
    if (isNearer) nearest = it;
  }
  return nearest;
}
