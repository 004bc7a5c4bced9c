import { isBuiltin } from 'node:module';
import type { SgNode } from '@ast-grep/napi';
import { groupBy } from '../collections';
import { languageOf, markupOfPath } from '../languages';
import { HTML, WITH_FRONT_MATTER } from '../markups';
import type { SourceFile, Span } from '../match/helper-types';
import { byOffset } from '../match/lines';
import { type Binding, bindingsIn } from '../syntax/imports/bindings';
import { packageOf } from '../syntax/imports/match-imports';
import { importsOf, sourceOf } from '../syntax/imports/read-imports';
import { type Mention, closest, kindOf, namesIn, resolve } from '../syntax/imports/scopes';
import type { Block } from '../syntax/source/block';
import { isScript, scriptsOf } from '../syntax/source/blocks';
import { spanOf } from '../syntax/source/parse';
import { remember } from '../syntax/source/remember';
import { hasWord } from '../syntax/source/text-tests';
import { readingOf } from '../syntax/source/trees';
import { addImports } from './add-imports';
import { type Edit, holds, lastFrom, overlap, refuse } from './draft';
import { needsModule } from './judge';
import { commentsIn, isComment, spanOfBlock } from './nodes';
import { removeItems, removeStatement } from './remove';
import type { Rewrite } from './rewrite';
import type { NeededImport } from './rule-fix';

const allBindings = remember((file: SourceFile): Binding[] =>
  /\b(import|require)\b/.test(file.content) ? bindingsIn(file, () => true) : [],
);

const literalsOf = ({ parts, code = parts }: Rewrite): string =>
  code.filter((it) => typeof it === 'string').join(' ');

/** The text in which a use of a name cannot be seen as one: a component's template, and code that did not parse. */
const unreadText = remember((file: SourceFile): string => {
  let text = '';
  let read = 0;
  for (const block of scriptsOf(file).sort((a, b) => a.start - b.start)) {
    const unparsed = readingOf(block).unparsed.map(({ offset, end }) => block.text.slice(offset, end));
    const isTop = block.start >= read;
    text += [isTop ? file.content.slice(read, block.start) : '', ...unparsed].join(' ');
    read = Math.max(read, spanOfBlock(block).end);
  }
  return text + file.content.slice(read);
});

function mayBeUsedUnseen(file: SourceFile, { local, block }: Binding): boolean {
  // JSX calls these without naming them, and JSDoc can name a type.
  if (/^(React|h|jsx|Fragment)$/.test(local) && /<\/|\/>/.test(block.text)) return true;
  const name = local.replaceAll('$', '\\$');
  if (new RegExp(`@((type|param|returns?|extends) \\{[^}]*|jsx\\w*\\s+)\\b${name}\\b`).test(block.text))
    return true;
  // Svelte reads the store `count` as `$count`, in its scripts too.
  if (languageOf(file.path).kind === 'component' && hasWord(file.content, `$${local}`)) return true;
  // A template may write `UserCard` as `user-card`, and the directive `vFocus` as `v-focus`.
  const spellings = name.replace(/(?<=.)[A-Z]/g, '-?$&');
  return new RegExp(`(?<!\\w)${spellings}(?!\\w)`, 'i').test(unreadText(file));
}

/** The part of the file that declares a binding, and all that it is one part of. */
function holderOf({ part }: Binding): SgNode | undefined {
  const statement = closest(part, /^(import_statement|(lexical|variable)_declaration)$/);
  const isPlain =
    statement && !statement.parent()?.is('export_statement') && !/\.\.\./.test(statement.text());
  return isPlain ? statement : undefined;
}

/** Removes parts of a statement, and each list that is then empty. */
function removeParts(content: string, block: Block, parts: SgNode[]): Edit[] {
  const lists = [...groupBy(parts, (part) => part.parent()?.id()).values()];
  const isAll = (items: SgNode[]): boolean => {
    const list = items[0]?.parent();
    if (!list || /^(import_statement|variable_declarator)$/.test(kindOf(list))) return true;
    return list.namedChildren().filter((it) => !isComment(it)).length === items.length;
  };
  const [statement] = parts.filter((it) => /_(statement|declaration)$/.test(kindOf(it)));
  if (statement) return [removeStatement(content, block, statement)];
  const emptied = lists.find(isAll);
  const list = emptied?.[0]?.parent();
  if (!list) return lists.flatMap((items) => removeItems(content, block, items));
  return removeParts(content, block, [...lists.filter((it) => it !== emptied).flat(), list]);
}

/** Loading a module may do something that the file needs, unless a rule does away with it or the file still loads it. */
function mayNeedEffects(
  file: SourceFile,
  binding: Binding,
  going: Binding[],
  isNeedless: (it: Binding) => boolean,
): boolean {
  const { specifier } = binding;
  const staying = allBindings(file).filter(
    (it) => it.specifier === specifier && !it.isType && !going.includes(it),
  );
  return staying.length === 0 && !isBuiltin(specifier) && !binding.isType && !isNeedless(binding);
}

function removeBindings(file: SourceFile, unused: Binding[], isNeedless: (it: Binding) => boolean): Edit[] {
  const { content } = file;
  const byStatement = groupBy(unused, (it) => `${it.block.start} ${holderOf(it)?.id()}`);
  return [...byStatement.values()].flatMap((bindings) => {
    const { block } = bindings[0] as Binding;
    const statement = holderOf(bindings[0] as Binding) as SgNode;
    const span = spanOf(statement, block.start);
    let edits = removeParts(
      content,
      block,
      bindings.map(({ part }) => part),
    );
    if (bindings.some((it) => mayNeedEffects(file, it, unused, isNeedless))) {
      const [own, other] = importsOf(block).filter((it) => holds(span, it.span));
      const source = own && !other && edits.some((it) => holds(it, span)) && sourceOf(own.node);
      // What stays of it only loads the module.
      if (!source || own.kind !== (statement.is('import_statement') ? 'import' : 'require')) edits = [];
      else if (own.kind === 'import')
        edits = [{ offset: span.offset, end: spanOf(source, block.start).offset, parts: ['import '] }];
      else edits = [{ offset: span.offset, end: own.span.offset, parts: [] }];
    }
    if (edits.some((edit) => commentsIn(block, edit).some((it) => holds(span, it))))
      refuse('The fix leaves an import unused, and removing that would lose a comment.');
    return edits;
  });
}

const isSame = (binding: Binding, needed: NeededImport): boolean =>
  binding.specifier === needed.specifier &&
  binding.imported === needed.imported &&
  (!binding.isType || needed.isType === true);

/** The scripts of a page, and Astro's front matter and scripts, are a module each. Vue's and Svelte's make one. */
const hasSeparateScripts = (file: SourceFile): boolean =>
  [HTML, WITH_FRONT_MATTER].includes(markupOfPath(file.path)) && scriptsOf(file).length > 1;

/** Without an import or an export, TypeScript takes a file for a script, whose names are global. */
function keepModule(file: SourceFile, removals: Edit[]): Edit[] {
  const [block] = scriptsOf(file);
  if (!block || removals.length === 0 || languageOf(file.path).kind !== 'script') return removals;
  const statements = readingOf(block).tree.namedChildren();
  const marks = statements.filter((it) => /^(import|export)_statement$/.test(kindOf(it)));
  const isRemoved = (node: SgNode): boolean => removals.some((it) => holds(it, spanOf(node, block.start)));
  const [first] = marks;
  if (!first || !marks.every(isRemoved) || !needsModule(file)) return removals;
  const span = spanOf(first, block.start);
  const mark = first.text().endsWith(';') ? 'export {};' : 'export {}';
  return removals.map((it) => (holds(it, span) ? { offset: it.offset, end: span.end, parts: [mark] } : it));
}

export interface ImportEdits {
  edits: Edit[];
  /** The rewrites that cannot have the names that they need, with the reason. */
  refused: Map<Rewrite, string>;
}

/** Adds the imports that rewrites need, and removes those whose last use they remove. The rewrites are in order. */
export function importEdits(file: SourceFile, rewrites: Rewrite[]): ImportEdits {
  const replaced = rewrites.map(({ offset, end }) => file.content.slice(offset, end)).join(' ');
  const written = rewrites.map(literalsOf).join(' ');
  const needed = rewrites.flatMap(({ imports = [] }) => imports);
  const bindings = allBindings(file);
  const touched = bindings.filter(({ local }) => hasWord(replaced, local));
  const wanted = [...new Set([...touched, ...needed].flatMap(({ local }) => local ?? []))];
  const { declarations, references } = namesIn(file, wanted);
  const isGone = (span: Span): boolean => {
    const rewrite = lastFrom(rewrites, span.offset);
    if (!rewrite || !holds(rewrite, span)) return false;
    return !rewrite.parts.some((part) => typeof part !== 'string' && overlap(part, span));
  };
  const byDeclaration = groupBy(references, (it) => resolve(declarations, it)?.offset);
  const unused = touched.filter((binding) => {
    const { local, offset, block } = binding;
    const uses: Mention[] = byDeclaration.get(offset) ?? [];
    const asked = needed.filter((it) => it.local === local);
    const isWritten = asked.length > 0 ? asked.some((it) => isSame(binding, it)) : usesName(written, local);
    if (uses.length === 0 || isWritten || !uses.every(isGone) || mayBeUsedUnseen(file, binding)) return false;
    const holder = holderOf(binding);
    return holder !== undefined && !rewrites.some((it) => overlap(it, spanOf(holder, block.start)));
  });

  // A name that was imported as a type is imported anew where a fix needs its value.
  const isNeededAsValue = (it: Binding): boolean =>
    it.isType &&
    needed.some((need) => need.local === it.local && !need.isType && isSame({ ...it, isType: false }, need));
  unused.push(...bindings.filter((it) => isNeededAsValue(it) && !unused.includes(it)));

  const refused = new Map<Rewrite, string>();
  const missing = new Map<string, NeededImport & { block: Block }>();
  const standing = declarations.filter((it) => !unused.some(({ offset }) => offset === it.offset));
  for (const rewrite of rewrites) {
    const { block, offset, imports = [] } = rewrite;
    for (const it of imports) {
      if (!block || !isScript(block)) {
        refused.set(rewrite, 'The fix needs an import, and this is not in a script.');
        continue;
      }
      if (hasSeparateScripts(file)) {
        refused.set(rewrite, 'The fix needs an import, and the scripts of this file do not share theirs.');
        continue;
      }
      const { local: name, specifier } = it;
      const meant = name === undefined ? undefined : resolve(standing, { name, offset, block });
      if (bindings.some((binding) => binding.offset === meant?.offset && isSame(binding, it))) continue;
      const rival = missing.get(name ?? '');
      const isTaken =
        meant !== undefined ||
        standing.some((other) => other.name === name && other.scope.end === Infinity) ||
        byDeclaration.get(undefined)?.some((other) => other.name === name && !isGone(other)) ||
        (rival !== undefined && (rival.specifier !== specifier || rival.imported !== it.imported));
      if (isTaken)
        refused.set(rewrite, `The fix imports \`${name}\`, a name that the file uses for something else.`);
      else if (!rival || rival.isType) missing.set(name ?? `'${specifier}'`, { ...it, block });
    }
  }
  if (refused.size > 0) return { edits: [], refused };
  const dropped = [...new Set(rewrites.flatMap((it) => it.dropped ?? []))];
  // The compiler leaves out an import that only gives types.
  const isNeedless = ({ specifier, offset }: Binding): boolean =>
    packageOf(specifier, dropped) !== undefined ||
    needed.some((it) => it.specifier === specifier && !it.isType) ||
    !!byDeclaration.get(offset)?.every(({ node }) => /type_/.test(kindOf(node) + kindOf(node.parent())));
  const removals = removeBindings(file, unused, isNeedless);
  const additions = [...groupBy([...missing.values()], ({ block }) => block)].flatMap(([block, imports]) =>
    addImports(file, block, imports, { removals, rewrites }),
  );
  return {
    edits: (additions.length > 0 ? [...removals, ...additions] : keepModule(file, removals)).sort(byOffset),
    refused,
  };
}

/** `map` in `$A.map($F)` is a property, and no use of an imported `map`. */
const usesName = (code: string, name: string): boolean =>
  new RegExp(`(?<![\\w$]|(?<!\\.\\.)\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`).test(code);
