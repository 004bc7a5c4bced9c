import type { SgNode } from '@ast-grep/napi';
import { markupOfPath } from '../../languages';
import { camelCase } from '../../markups';
import type { SourceFile, Span } from '../../match/helper-types';
import { byOffset } from '../../match/lines';
import type { Block } from '../source/block';
import { isScript, partsOf, scriptsOf } from '../source/blocks';
import { templateOf, unreadExpressionsOf } from '../source/expressions';
import { noteUnparsed } from '../source/note-unparsed';
import { spanOf } from '../source/parse';
import { rememberEach } from '../source/remember-each';
import { hasWord } from '../source/text-tests';
import { bindingsIn, bindingsOfImport, boundByPattern, moduleValue, unquoted } from './bindings';
import { mentionsPackage, packageOf, soundSpans } from './match-imports';
import { type Import, importsOf } from './read-imports';
import { type Declaration, type Mention, isField, kindOf, namesAmong, resolve } from './scopes';

/** Code that stands for something of a package, under each name that the package has for it. */
export interface Meaning extends Span {
  names: string[];
  specifier: string;
  node: SgNode;
  block: Block;
  /** Its local name has a default or is assigned to, so it may hold something else. */
  mayBeOther?: boolean;
}

/** A reference to an imported name. `_.get` has two meanings: first `_`, and then `_.get`. */
interface Use {
  meanings: Meaning[];
  /** The names that it takes from the module, as in `const { get } = _`. `export *` takes `ALL`. */
  takes: string[];
}

const ALL = '*';

function memberName(node: SgNode, parent: SgNode): string | undefined {
  if (parent.child(0)?.id() !== node.id()) return undefined;
  const kind = kindOf(parent);
  if (/^(member_expression|nested_(type_)?identifier)$/.test(kind)) return parent.children().at(-1)?.text();
  const index = kind === 'subscript_expression' ? parent.field('index') : null;
  return kindOf(index) === 'string' ? unquoted(index) : undefined;
}

/** Whether a file exports the value, as in `export { _ }`, `export default _` and `module.exports = { ..._ }`. */
function isExported(node: SgNode): boolean {
  const parent = node.parent();
  if (!parent) return false;
  if (kindOf(parent) === 'spread_element') return isExported(parent.parent() ?? parent);
  if (kindOf(parent) === 'assignment_expression') return parent.field('left')?.text() === 'module.exports';
  return /^export_(specifier|statement)$/.test(kindOf(parent));
}

function isAssigned(node: SgNode): boolean {
  const parent = node.parent();
  return !!parent && kindOf(parent).endsWith('assignment_expression') && isField(parent, 'left', node);
}

interface Source {
  imported: string;
  specifier: string;
  local?: string;
  mayBeOther?: boolean;
}

function useAt(node: SgNode, block: Block, source: Source, packages: string[]): Use {
  const { imported, specifier, local, mayBeOther } = source;
  const meaning = (it: SgNode, names: string[]): Meaning => {
    const { offset, end } = spanOf(it, block.start);
    const isLast = end === block.start + block.text.length;
    return { offset, end: isLast ? (block.end ?? end) : end, node: it, block, names, specifier, mayBeOther };
  };
  if (imported !== '*' && imported !== 'default') return { meanings: [meaning(node, [imported])], takes: [] };
  const isPackage = packages.includes(specifier);
  // What `lodash/get` exports is lodash's `get`. A package's own default has no name but the file's.
  const names = isPackage ? ['default', local ?? 'default'] : [specifier.replace(/^.*\/|\.[cm]?js$/g, '')];
  const parent = node.parent();
  const member = parent && memberName(node, parent);
  const pattern = kindOf(parent) === 'variable_declarator' ? parent?.field('name') : null;
  const parts = pattern && kindOf(pattern) === 'object_pattern' ? boundByPattern(pattern) : [];
  return {
    meanings: [meaning(node, names), ...(member ? [meaning(parent, [member])] : [])],
    takes: isPackage && imported === '*' && isExported(node) ? [ALL] : parts.map((it) => it.imported),
  };
}

/** The uses that need no local name: `require('a').b()`, `import('a').then(…)` and `export … from 'a'`. */
function directUses(it: Import, block: Block, packages: string[]): Use[] {
  const { node, kind, specifier } = it;
  const whole: Source = { imported: '*', specifier };
  if (kind === 'export') {
    const star = node.children().find((child) => /^(\*|namespace_export)$/.test(kindOf(child)));
    // The names that other files take from this one cannot be seen, so it is one use of them all.
    if (star) return [useAt(star, block, whole, packages)];
    return node
      .findAll({ rule: { kind: 'export_specifier' } })
      .map((name) => useAt(name, block, { imported: unquoted(name.field('name')), specifier }, packages));
  }
  if (kindOf(node) !== 'call_expression' || bindingsOfImport(it).length > 0) return [];
  const value = moduleValue(node);
  return kindOf(value.parent()) === 'expression_statement' ? [] : [useAt(value, block, whole, packages)];
}

/** The references to these names in a file's scripts and template, each with the declaration that it means. */
function referencesTo(file: SourceFile, locals: string[]): (Mention & { declaredAt?: number })[] {
  const template = templateOf(file);
  const stores = markupOfPath(file.path).hasStores ? locals.map((name) => `$${name}`) : [];
  const wanted = [...locals, ...stores];
  const inScripts = namesAmong(scriptsOf(file), wanted);
  const inTemplate = namesAmong(template.code, wanted);
  const seen = inScripts.declarations.filter(({ block }) => template.scripts.includes(block));
  const resolved = (declarations: Declaration[], it: Mention): Mention & { declaredAt?: number } => {
    const store = stores.includes(it.name) ? { ...it, name: it.name.slice(1) } : it;
    return { ...it, declaredAt: (resolve(declarations, it) ?? resolve(declarations, store))?.offset };
  };
  return [
    ...inScripts.references.map((it) => resolved(inScripts.declarations, it)),
    ...inTemplate.references.map((it) =>
      resolved([...seen, ...inTemplate.declarations.filter(({ block }) => block === it.block)], it),
    ),
  ];
}

function readUses(file: SourceFile, packages: string[]): Use[] {
  const mayMatch = mentionsPackage(packages);
  if (!mayMatch(file.content)) return [];
  for (const { like, start, text } of partsOf(file).foreign)
    if (isScript(like) && mayMatch(text)) file.noteUnparsed?.(start);
  const isWanted = ({ specifier }: Import): boolean => packageOf(specifier, packages) !== undefined;
  const bindings = new Map(bindingsIn(file, isWanted).map((it) => [it.offset, it]));
  const locals = [...new Set([...bindings.values()].map(({ local }) => local))];
  const references = referencesTo(file, locals);
  const assigned = new Set(references.filter(({ node }) => isAssigned(node)).map((it) => it.declaredAt));
  const named = references.flatMap(({ node, block, declaredAt = -1 }) => {
    const binding = bindings.get(declaredAt);
    const mayBeOther = binding?.hasDefault || assigned.has(declaredAt);
    return binding ? useAt(node, block, { ...binding, mayBeOther }, packages) : [];
  });
  const mayHide = (text: string): boolean => mayMatch(text) || locals.some((name) => hasWord(text, name));
  for (const { start, text } of unreadExpressionsOf(file))
    if (mayHide(text) || mayHide(camelCase(text))) file.noteUnparsed?.(start);
  const { code } = templateOf(file);
  const direct = [...scriptsOf(file), ...code.filter(({ text }) => mayHide(text))].flatMap((block) => {
    const imports = importsOf(block).filter(isWanted);
    const read = [...soundSpans(imports), ...named.flatMap(({ meanings }) => meanings.slice(0, 1))].sort(
      byOffset,
    );
    noteUnparsed(file, block, read, mayHide);
    return imports.flatMap((it) => directUses(it, block, packages));
  });
  return [...named, ...direct];
}

const known = rememberEach<SourceFile, Use[]>();

const usesOf = (file: SourceFile, packages: string[]): Use[] =>
  known(file, packages.join(), () => readUses(file, packages));

/** The references to what the file imports from the packages, or to these names of theirs. */
export function findUses(file: SourceFile, packages: string[], names?: string[]): Span[] {
  const isWanted = (name: string): boolean => name === ALL || (names?.includes(name) ?? true);
  return usesOf(file, packages)
    .flatMap(
      ({ meanings, takes }) =>
        meanings.findLast((it) => it.names.some(isWanted)) ??
        (takes.some(isWanted) ? meanings.slice(0, 1) : []),
    )
    .map(({ offset, end }) => ({ offset, end }))
    .sort(byOffset);
}

/** The code in the file that stands for one of the names of a package. */
export const meaningsOf = (file: SourceFile, packages: string[], names: string[]): Meaning[] =>
  usesOf(file, packages).flatMap(({ meanings }) =>
    meanings.filter((it) => it.names.some((name) => names.includes(name))),
  );
