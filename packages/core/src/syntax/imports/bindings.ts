import type { SgNode } from '@ast-grep/napi';
import type { SourceFile } from '../../match/helper-types';
import type { Block } from '../source/block';
import { scriptsOf } from '../source/blocks';
import { startOf } from '../source/parse';
import { remember } from '../source/remember';
import { type Import, importsOf } from './read-imports';
import { isField, kindOf } from './scopes';

/** A name that an `import` or a `require` brings in. */
export interface Binding {
  local: string;
  /** The name in the module, `default`, or `*` for all of it. */
  imported: string;
  specifier: string;
  isType: boolean;
  /** As in `const { a = 1 } = require('b')`. */
  hasDefault: boolean;
  block: Block;
  /** Where the local name is declared. */
  offset: number;
  /** The part of a list that declares it: a specifier, a property, or a variable with its value. */
  part: SgNode;
}

type Bound = Pick<Binding, 'imported' | 'part'> & { name: SgNode };

export const unquoted = (node: SgNode | null | undefined): string =>
  node?.text().replace(/^['"]|['"]$/g, '') ?? '';

function boundByImport(part: SgNode): Bound[] {
  const name = part.namedChildren().find((it) => it.is('identifier'));
  switch (kindOf(part)) {
    case 'import_statement':
    case 'import_clause':
    case 'named_imports':
      return part.namedChildren().flatMap(boundByImport);
    case 'identifier':
      return [{ name: part, imported: 'default', part }];
    case 'namespace_import':
    case 'import_require_clause':
      return name ? [{ name, imported: '*', part }] : [];
    case 'import_specifier':
      return name
        ? [{ name: part.field('alias') ?? name, imported: unquoted(part.field('name')), part }]
        : [];
    default:
      return [];
  }
}

const withoutDefault = (node: SgNode | null): SgNode | null =>
  kindOf(node).endsWith('assignment_pattern') ? (node?.field('left') ?? null) : node;

/** The names that `{ a, b: c, ...rest }` takes from a module. */
export function boundByPattern(pattern: SgNode): Bound[] {
  return pattern.namedChildren().flatMap((part) => {
    const isRest = kindOf(part) === 'rest_pattern';
    const key = kindOf(part) === 'pair_pattern' ? part.field('key') : null;
    const name = isRest ? part.child(1) : withoutDefault(key ? part.field('value') : part);
    if (!name || !kindOf(name).includes('identifier')) return [];
    return { name, imported: isRest ? '*' : unquoted(key ?? name), part };
  });
}

/** The expression that stands for the module: the call, with `await` and parentheses around it. */
export function moduleValue(node: SgNode): SgNode {
  const parent = node.parent();
  return parent && /^(await|parenthesized|as)_expression$/.test(kindOf(parent)) ? moduleValue(parent) : node;
}

function boundByCall({ node, kind }: Import): Bound[] {
  let value = moduleValue(node);
  if (kind === 'import' && !value.text().includes('await')) return [];
  let imported = '*';
  const member = value.parent();
  if (member && kindOf(member) === 'member_expression') {
    imported = unquoted(member.field('property'));
    value = member;
  }
  const part = value.parent();
  const name = part && kindOf(part) === 'variable_declarator' && part.field('name');
  if (!part || !name || !isField(part, 'value', value)) return [];
  if (kindOf(name) === 'identifier') return [{ name, imported, part }];
  return kindOf(name) === 'object_pattern' && imported === '*' ? boundByPattern(name) : [];
}

export const bindingsOfImport = remember((it: Import): Omit<Binding, 'block'>[] => {
  const { node, specifier, span } = it;
  const bound = kindOf(node) === 'call_expression' ? boundByCall(it) : boundByImport(node);
  const start = span.offset - startOf(node);
  const isAllTypes = bound.length > 0 && kindOf(node.child(1)) === 'type';
  return bound.map(({ name, imported, part }) => ({
    local: name.text(),
    imported,
    specifier,
    isType: isAllTypes || kindOf(part.child(0)) === 'type',
    hasDefault: kindOf(name.parent()).endsWith('assignment_pattern'),
    offset: start + startOf(name),
    part,
  }));
});

/** The names that a file's scripts import, of the imports that pass a test. */
export const bindingsIn = (file: SourceFile, isWanted: (it: Import) => boolean): Binding[] =>
  scriptsOf(file).flatMap((block) =>
    importsOf(block)
      .filter(isWanted)
      .flatMap((it) => bindingsOfImport(it).map((binding) => ({ ...binding, block }))),
  );
