import type { SgNode } from '@ast-grep/napi';
import type { SourceFile, Span } from '../../match/helper-types';
import { byOffset } from '../../match/lines';
import { type Block, partsOf, scriptsOf } from '../source/blocks';
import { noteUnparsed } from '../source/note-unparsed';
import { spanOf } from '../source/parse';
import { rememberEach } from '../source/remember-each';
import { hasWord } from '../source/text-tests';
import { readingOf } from '../source/trees';
import { bindingsIn, bindingsOfImport, boundByPattern, moduleValue, unquoted } from './bindings';
import { mentionsPackage, packageOf } from './match-imports';
import { type Import, importsOf } from './read-imports';
import { kindOf, namesIn, resolve } from './scopes';

/** Code that stands for something of a package, under each name that the package has for it. */
export interface Meaning extends Span {
  names: string[];
  specifier: string;
}

/** A reference to an imported name. `_.get` has two meanings: first `_`, and then `_.get`. */
interface Use {
  meanings: Meaning[];
  /** The names that it takes apart, as in `const { get } = _`. */
  destructures: string[];
}

function memberName(node: SgNode, parent: SgNode): string | undefined {
  if (parent.child(0)?.id() !== node.id()) return undefined;
  const kind = kindOf(parent);
  if (/^(member_expression|nested_(type_)?identifier)$/.test(kind)) return parent.children().at(-1)?.text();
  const index = kind === 'subscript_expression' ? parent.field('index') : null;
  return kindOf(index) === 'string' ? unquoted(index) : undefined;
}

function useAt(node: SgNode, block: Block, source: Source, packages: string[]): Use {
  const { imported, specifier, local } = source;
  const meaning = (it: SgNode, names: string[]): Meaning => ({
    ...spanOf(it, block.start),
    names,
    specifier,
  });
  if (imported !== '*' && imported !== 'default')
    return { meanings: [meaning(node, [imported])], destructures: [] };
  // What `lodash/get` exports is lodash's `get`. A package's own default has no name but the file's.
  const names = packages.includes(specifier)
    ? ['default', local ?? 'default']
    : [specifier.replace(/^.*\/|\.[cm]?js$/g, '')];
  const parent = node.parent();
  const member = parent && memberName(node, parent);
  const pattern = kindOf(parent) === 'variable_declarator' ? parent?.field('name') : null;
  return {
    meanings: [meaning(node, names), ...(member ? [meaning(parent, [member])] : [])],
    destructures:
      pattern && kindOf(pattern) === 'object_pattern' ? boundByPattern(pattern).map((it) => it.imported) : [],
  };
}

interface Source {
  imported: string;
  specifier: string;
  local?: string;
}

/** The uses that need no local name: `require('a').b()`, and `export { b } from 'a'`. */
function directUses(it: Import, block: Block, packages: string[]): Use[] {
  const { node, kind, specifier } = it;
  if (kind === 'export')
    return node
      .findAll({ rule: { kind: 'export_specifier' } })
      .map((name) => useAt(name, block, { imported: unquoted(name.field('name')), specifier }, packages));
  if (kind !== 'require' || bindingsOfImport(it).length > 0) return [];
  const value = moduleValue(node);
  const isUnused = kindOf(value.parent()) === 'expression_statement';
  return isUnused ? [] : [useAt(value, block, { imported: '*', specifier }, packages)];
}

function readUses(file: SourceFile, packages: string[]): Use[] {
  const mayMatch = mentionsPackage(packages);
  if (!mayMatch(file.content)) return [];
  for (const { like, start, text } of partsOf(file).foreign)
    if (like.grammar !== 'Css' && mayMatch(text)) file.noteUnparsed?.(start);
  const isWanted = ({ specifier }: Import): boolean => packageOf(specifier, packages) !== undefined;
  const bindings = new Map(bindingsIn(file, isWanted).map((it) => [it.offset, it]));
  const locals = [...new Set([...bindings.values()].map(({ local }) => local))];
  const { declarations, references } = namesIn(file, locals);
  const named = references.flatMap((reference) => {
    const binding = bindings.get(resolve(declarations, reference)?.offset ?? -1);
    return binding ? useAt(reference.node, reference.block, binding, packages) : [];
  });
  const direct = scriptsOf(file).flatMap((block) => {
    const imports = importsOf(block).filter(isWanted);
    const read = [...imports.map(({ span }) => span), ...references].sort(byOffset);
    const mayHide = (text: string): boolean => mayMatch(text) || locals.some((name) => hasWord(text, name));
    noteUnparsed(file, block, readingOf(block).unparsed, read, mayHide);
    return imports.flatMap((it) => directUses(it, block, packages));
  });
  return [...named, ...direct];
}

const known = rememberEach<SourceFile, Use[]>();

const usesOf = (file: SourceFile, packages: string[]): Use[] =>
  known(file, packages.join(), () => readUses(file, packages));

/** The references to what the file imports from the packages, or to these names of theirs. */
export function findUses(file: SourceFile, packages: string[], names?: string[]): Span[] {
  const isWanted = (name: string): boolean => names?.includes(name) ?? true;
  return usesOf(file, packages)
    .flatMap(
      ({ meanings, destructures }) =>
        meanings.findLast((it) => it.names.some(isWanted)) ??
        (destructures.some(isWanted) ? meanings.slice(0, 1) : []),
    )
    .map(({ offset, end }) => ({ offset, end }))
    .sort(byOffset);
}

/** The code in the file that stands for one of the names of a package. */
export const meaningsOf = (file: SourceFile, packages: string[], names: string[]): Meaning[] =>
  usesOf(file, packages).flatMap(({ meanings }) =>
    meanings.filter((it) => it.names.some((name) => names.includes(name))),
  );
