import type { NapiConfig, SgNode } from '@ast-grep/napi';
import type { Span } from '../../match/helper-types';
import type { Block } from '../source/block';
import { spanOf } from '../source/parse';
import { remember } from '../source/remember';
import { search } from '../source/trees';

export interface Import {
  kind: 'import' | 'export' | 'require';
  specifier: string;
  /** The statement or the call. */
  node: SgNode;
  span: Span;
}

const CALL = { kind: 'call_expression', has: { field: 'function', regex: '^(import|require)$' } };
const IMPORTS: NapiConfig = {
  rule: {
    any: [
      { kind: 'import_statement' },
      { kind: 'export_statement', has: { kind: 'string', field: 'source' } },
      { kind: 'import_alias', has: { kind: 'identifier', regex: '^require$' } },
      CALL,
    ],
  },
};

export function sourceOf(node: SgNode): SgNode | null | undefined {
  // The grammar ends `export import a = require('a')` before its parenthesis.
  if (node.is('import_alias'))
    return node
      .parent()
      ?.next()
      ?.find({ rule: { kind: 'string' } });
  if (!node.is('call_expression')) return node.field('source') ?? node.find({ rule: { kind: 'string' } });
  const argument = node
    .field('arguments')
    ?.namedChildren()
    .find((child) => !child.is('comment'));
  return argument?.is('string') || argument?.is('template_string') ? argument : undefined;
}

function kindOf(node: SgNode): Import['kind'] {
  if (node.is('export_statement')) return 'export';
  return node.field('function')?.text() === 'require' ? 'require' : 'import';
}

export const importsOf = remember((block: Block): Import[] =>
  search(block, IMPORTS).flatMap((node) => {
    const specifier = sourceOf(node)?.text().slice(1, -1);
    if (specifier === undefined) return [];
    return { kind: kindOf(node), specifier, node, span: spanOf(node, block.start) };
  }),
);

/** Whether an `import` brings in one of the names, on either side of an `as`, or the whole module. */
export function bindsOneOf({ node }: Import, names: string[]): boolean {
  const whole = { any: [{ kind: 'namespace_import' }, { kind: 'import_require_clause' }] };
  if (node.is('call_expression') || node.find({ rule: whole })) return true;
  const bound = node.findAll({ rule: { kind: 'identifier', not: { inside: { kind: 'ERROR' } } } });
  return bound.some((name) => names.includes(name.text()));
}
