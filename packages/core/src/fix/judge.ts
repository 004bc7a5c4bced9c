// The parser that finds and rewrites code accepts too much. So Babel's parser and typescript-eslint's scopes read each
// fixed text anew, and all that the fixes did not write must still be what it was.
import { type ParserPlugin, parse } from '@babel/parser';
import { type Reference, analyze } from '@typescript-eslint/scope-manager';
import { addTo } from '../collections';
import { messageOf } from '../errors';
import { languageOf } from '../languages';
import type { SourceFile } from '../match/helper-types';
import type { Block } from '../syntax/source/block';
import { scriptsOf } from '../syntax/source/blocks';
import { remember } from '../syntax/source/remember';
import { type Draft, refuse } from './draft';
import { forNextLine } from './next-line';

interface Node {
  type: string;
  start: number;
  end: number;
  [key: string]: unknown;
}

/** What the scripts of a text say. Places are offsets in the file. */
interface Reading {
  /** Why a script could not be read at all. */
  failure?: string;
  /** The number of each kind of error. */
  errors: Map<string, number>;
  /** The same for what parses, but throws when it runs. */
  faults: Map<string, number>;
  /** By the place of each use of a name: where that name is declared. A global has no place. */
  uses: Map<number, { name: string; declarations: number[] }>;
  imports: Map<string, number>;
  exports: Set<string>;
  directives: Set<number>;
  /** The characters of JSX text that a page shows. */
  shown: Set<number>;
  isModule: boolean;
  /** It declares names at its top, or waits there. In a script, those would be global, or an error. */
  needsModule: boolean;
  /** As a module it would not work: it declares globals for TypeScript, or strict mode forbids its code. */
  needsScript: boolean;
  hasTypes: boolean;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

function pluginsFor(path: string, { grammar, text }: Block): ParserPlugin[] {
  const language = languageOf(path);
  const isPlain = language.kind === 'script' && !language.hasTypes;
  return [
    ['estree', { classFeatures: true }],
    // Each of the two grammars lacks something of the other.
    /\bexport\s+(default\s+)?@/.test(text) ? 'decorators' : 'decorators-legacy',
    'exportDefaultFrom',
    'decoratorAutoAccessors',
    isPlain ? ['flow', { all: true }] : ['typescript', { dts: /\.d\.[cm]?ts$/.test(path) }],
    ...(grammar === 'Tsx' ? (['jsx'] as const) : []),
  ];
}

/** JSX drops the white space around a line break, and joins two lines of text by one space. */
function shownOf(text: string): number[] {
  const shown: number[] = [];
  for (const { 0: piece, index } of text.matchAll(/[ \t]*\n[ \t\n]*|[^]/g)) {
    const isInside = index > 0 && index + piece.length < text.length;
    if (!piece.includes('\n')) shown.push(index);
    else if (isInside) shown.push(index + piece.indexOf('\n'));
  }
  return shown;
}

/** A component's scripts have types only if they ask for them. */
function allowsTypes({ path, content }: SourceFile): boolean {
  const language = languageOf(path);
  if (language.kind === 'script') return language.hasTypes === true;
  return path.endsWith('.astro') || /\blang\s*=\s*['"]?t/.test(content);
}

/** What a parser lets through, though it throws when it runs. */
function faultOf(use: Reference): string | undefined {
  const { identifier, resolved, from } = use;
  const [definition] = resolved?.defs ?? [];
  if (!resolved || !definition) return undefined;
  const { kind = definition.type } = (definition.parent ?? {}) as { kind?: string };
  if (use.isWrite() && !use.init && /^(const|ImportBinding)$/.test(kind))
    return `\`${identifier.name}\` is a constant, and is assigned to`;
  const isEarly =
    from.variableScope === resolved.scope.variableScope && identifier.range[0] < definition.name.range[0];
  return isEarly && /^(const|let)$/.test(kind)
    ? `\`${identifier.name}\` is used before its declaration`
    : undefined;
}

function readBlock(path: string, block: Block, reading: Reading): void {
  const { program, errors } = parse(block.text, {
    sourceType: 'module',
    plugins: pluginsFor(path, block),
    errorRecovery: true,
    allowReturnOutsideFunction: true,
    attachComment: false,
    ranges: true,
  });
  for (const { message } of errors ?? []) addTo(reading.errors, message.replace(/\.? \(\d+:\d+\)$/, ''), 1);
  const placeOf = ({ start }: Node): number => block.start + start;

  const nodes = [program as unknown as Node];
  for (const node of nodes) {
    for (const key in node) {
      const value = node[key];
      if (isNode(value)) nodes.push(value);
      else if (Array.isArray(value)) for (const it of value) if (isNode(it)) nodes.push(it);
    }
    // The scopes expect these lists, which Babel gives only to TypeScript.
    node.decorators ??= [];
    node.implements ??= [];
    reading.hasTypes ||= /^TS|^Type|TypeAnnotation$/.test(node.type) || node.importKind === 'type';
    if (/^Import\w*Specifier$/.test(node.type))
      reading.imports.set(String((node.local as Node).name), placeOf(node));
    if (typeof node.directive === 'string') reading.directives.add(placeOf(node));
    if (node.type === 'JSXText')
      for (const at of shownOf(block.text.slice(node.start, node.end))) reading.shown.add(placeOf(node) + at);
  }

  const scopes = analyze(program as never, { sourceType: 'module', lib: [], jsxPragma: null });
  for (const use of scopes.scopes.flatMap((it): Reference[] => it.references)) {
    const { identifier, resolved } = use;
    const fault = faultOf(use);
    if (fault) addTo(reading.faults, fault, 1);
    const declarations = resolved?.identifiers.map(({ range }) => block.start + range[0]) ?? [];
    reading.uses.set(block.start + identifier.range[0], { name: identifier.name, declarations });
  }
  const top = scopes.scopes.find(({ type }) => (type as string) === 'module')?.variables ?? [];
  const declared = top.flatMap(({ defs }) => defs).filter(({ type }) => (type as string) !== 'ImportBinding');
  for (const statement of program.body as unknown as Node[]) {
    reading.isModule ||= /^(Import|Export|TSImportEquals|TSExport)/.test(statement.type);
    if (statement.type === 'ExportDefaultDeclaration') reading.exports.add('default');
    for (const { exported } of [statement, ...((statement.specifiers ?? []) as Node[])])
      if (isNode(exported)) reading.exports.add(String(exported.name ?? exported.value));
  }
  const exporting = (program.body as unknown as Node[]).filter(
    ({ type }) => type === 'ExportNamedDeclaration',
  );
  const exported = new Set(
    exporting.flatMap(({ declaration }) =>
      isNode(declaration) ? [declaration, ...((declaration.declarations ?? []) as Node[])] : [],
    ),
  );
  for (const { name, node } of declared as unknown as { name: Node; node: Node }[])
    if (exported.has(node)) reading.exports.add(String(name.name));
  const waits = program.extra?.topLevelAwait === true;
  if (waits) addTo(reading.errors, '`await` is not in an async function', 1);
  const isAmbient = nodes.some((it) => it.declare === true);
  reading.needsModule ||= waits || declared.length > 0 || isAmbient;
  // Other scripts may add to a namespace or an interface.
  const isOpen = program.body.some(({ type }) => /^TS(Module|Interface)Declaration$/.test(type));
  reading.needsScript ||=
    isAmbient ||
    isOpen ||
    path.endsWith('.d.ts') ||
    !!errors?.some(({ message }) => message.includes('strict mode'));
}

const read = remember((file: SourceFile): Reading => {
  const reading: Reading = {
    ...{ errors: new Map(), uses: new Map(), exports: new Set(), directives: new Set(), shown: new Set() },
    ...{
      isModule: languageOf(file.path).kind !== 'script' || /\.[cm][jt]s$/.test(file.path),
      imports: new Map(),
      faults: new Map(),
      needsModule: false,
      needsScript: false,
      hasTypes: false,
    },
  };
  try {
    for (const block of scriptsOf(file)) readBlock(file.path, block, reading);
  } catch (error) {
    reading.failure = messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
  }
  return reading;
});

/** Whether a file that lost its imports would have to say `export {}` to keep its meaning. */
export const needsModule = (file: SourceFile): boolean =>
  read(file).needsModule && !/\.[cm][jt]s$/.test(file.path);

function keepsNames(
  was: Reading,
  is: Reading,
  origins: Int32Array,
  isKept: (offset: number) => boolean,
): void {
  for (const [offset, { name, declarations }] of is.uses) {
    const isImported = origins[offset] === -1 && origins[is.imports.get(name) ?? -1] === -1;
    if (isImported && declarations.some((it) => origins[it] !== -1))
      refuse(`The fix imports \`${name}\`, a name that the file uses for something else.`);
    const earlier = was.uses.get(origins[offset] ?? -1);
    if (earlier?.name !== name) continue;
    const now = declarations.map((it) => origins[it] ?? -1);
    const isSame =
      now.length + earlier.declarations.length === 0 || now.some((it) => earlier.declarations.includes(it));
    // A fix may write a declaration anew.
    const isRewritten =
      now.includes(-1) && earlier.declarations.length > 0 && !earlier.declarations.some(isKept);
    if (isSame || isRewritten) continue;
    refuse(
      now.length > 0
        ? `\`${name}\` would mean something else afterwards.`
        : `The file still uses \`${name}\`, which would be gone.`,
    );
  }
  for (const name of was.exports)
    if (!is.exports.has(name)) refuse(`The file would no longer export \`${name}\`.`);
}

/** A comment for the next line must stay above that line, or above what a fix made of it. */
function keepsNextLines(before: string, { text, origins }: Draft): void {
  for (const { 0: line, index } of text.matchAll(
    /^.*(?:ignore|disable|expect|suppress|next|Flow|noinspection|nolint).*\n/gim,
  )) {
    const from = origins[index + line.length - 1] ?? -1;
    if (from === -1 || !forNextLine(line)) continue;
    const next = /\s*/y;
    const codeFrom = (whole: string, at: number): number => (
      (next.lastIndex = at),
      at + (next.exec(whole)?.[0].length ?? 0)
    );
    const origin = origins[codeFrom(text, index + line.length)] ?? before.length;
    const end = before.indexOf('\n', codeFrom(before, from + 1));
    if (end !== -1 && origin > end) refuse('The comment on the line above would then apply to another line.');
  }
}

const gained = (was: Map<string, number>, is: Map<string, number>): string | undefined =>
  [...is].find(([kind, count]) => count > (was.get(kind) ?? 0))?.[0];

/** Refuses a draft that is broken, or in which what no fix wrote means something else than in the first text. */
export function judge(first: SourceFile, fixed: SourceFile, draft: Draft): void {
  const [was, is] = [read(first), read(fixed)];
  if (was.failure) refuse(`The file does not parse, so no fix of it can be checked: ${was.failure}.`);
  const error = gained(was.errors, is.errors) ?? is.failure;
  if (error) refuse(`The fixed code would not parse: ${error}.`);
  if (is.hasTypes && !was.hasTypes && !allowsTypes(first))
    refuse('The fix would write types into JavaScript.');

  const { origins } = draft;
  const kept = new Uint8Array(first.content.length);
  for (let offset = 0; offset < origins.length; offset++) {
    const origin = origins[offset] as number;
    if (origin === -1) continue;
    kept[origin] = 1;
    if (was.shown.has(origin) !== is.shown.has(offset))
      refuse('The fix would change the text that the JSX around it shows.');
    if (was.directives.has(origin) && !is.directives.has(offset))
      refuse("A directive such as 'use client' would no longer hold.");
  }
  keepsNames(was, is, origins, (offset) => kept[offset] === 1);
  const fault = gained(was.faults, is.faults);
  if (fault) refuse(`The fixed code would fail: ${fault}.`);
  if (!was.isModule && is.isModule && was.needsScript)
    refuse('The fix would make the file a module, in which its code means something else.');
  if (was.isModule && !is.isModule && is.needsModule) refuse('The file would no longer be a module.');
  keepsNextLines(first.content, draft);
}
