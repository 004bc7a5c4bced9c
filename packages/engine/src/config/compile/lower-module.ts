import { type AnyNode, type Identifier, type Literal, type Program, tokenizer } from 'acorn';
import { type Scope, analyze } from 'eslint-scope';
import { type Link, type Links, RUNTIME } from './compiled';
import type { Edit } from './edit';
import { nodesOf } from './parse-script';

export interface Lowered {
  links: Links;
  /** Goes before the code. */
  head: string;
  edits: Edit[];
  /** It imports a name that it never uses, which in TypeScript may be that of a type. */
  hasUnusedImport: boolean;
}

interface Statements extends Pick<Lowered, 'links' | 'edits'> {
  /** The module's own variables that it exports. */
  locals: [exported: string, local: string][];
}

const DEFAULT = `${RUNTIME}Default`;

const nameOf = (node: Identifier | Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

const awaits = (node: AnyNode): boolean =>
  node.type === 'AwaitExpression' ||
  (node.type === 'ForOfStatement' && node.await) ||
  (node.type === 'VariableDeclaration' && node.kind === 'await using');

/** Takes the import and export statements out. */
function readStatements(
  program: Program,
  source: string,
  declaredBy: (node: AnyNode) => string[],
): Statements {
  const links: Links = { requests: [], imports: [], reexports: [], stars: [], isAsync: false };
  const locals: Statements['locals'] = [];
  const edits: Edit[] = [];
  for (const node of program.body) {
    const { start, end } = node;
    const specifier = 'source' in node && node.source ? nameOf(node.source) : undefined;
    if (specifier !== undefined) links.requests.push(specifier);
    const link = (name: string | null): Link => [specifier as string, name];
    const replace = (until: number, text = ';'): number => edits.push({ start, end: until, text });

    if (node.type === 'ImportDeclaration') {
      for (const it of node.specifiers) {
        const whole = it.type === 'ImportDefaultSpecifier' ? 'default' : null;
        links.imports.push([
          it.local.name,
          link(it.type === 'ImportSpecifier' ? nameOf(it.imported) : whole),
        ]);
      }
      replace(end);
    } else if (node.type === 'ExportAllDeclaration') {
      if (node.exported) links.reexports.push([nameOf(node.exported), link(null)]);
      else links.stars.push(specifier as string);
      replace(end);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const { exported, local } of node.specifiers) {
        if (node.source) links.reexports.push([nameOf(exported), link(nameOf(local))]);
        else locals.push([nameOf(exported), nameOf(local)]);
      }
      for (const name of node.declaration ? declaredBy(node.declaration) : []) locals.push([name, name]);
      replace(node.declaration?.start ?? end);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const isDeclared =
        declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      const name = isDeclared ? declaration.id?.name : undefined;
      // The expression may start with a bracket, which is no part of its node.
      const [, keyword] = tokenizer(source.slice(start, declaration.start), { ecmaVersion: 'latest' });
      locals.push(['default', name ?? DEFAULT]);
      replace(start + (keyword?.end ?? 0), name ? ';' : `;const ${DEFAULT} =`);
      edits.push({ start: end, end, text: ';' });
    }
  }
  return { links, locals, edits };
}

/** An import is read anew at each use, so it follows the variable that it names. */
function useOfImport({ start, end, name }: Identifier, parent: AnyNode | undefined): Edit {
  const value = `${RUNTIME}.imports.${name}`;
  const called = parent?.type === 'CallExpression' ? parent.callee : parent && 'tag' in parent && parent.tag;
  // As a member's call it would get a `this`.
  const isCalled = called && called.start === start && called.end === end;
  return { start, end, text: isCalled ? `${RUNTIME}.unbound(${value})` : value };
}

/** Turns an ES module into the body of a generator function. */
export function lowerModule(program: Program, source: string): Lowered {
  const scopes = analyze(program as never, {
    ecmaVersion: 2022,
    sourceType: 'module',
    fallback: 'iteration',
    ignoreEval: true,
  });
  const top = scopes.acquire(program as never, true) as Scope;
  const { links, locals, edits } = readStatements(program, source, (node) =>
    scopes.getDeclaredVariables(node as never).flatMap(({ name, scope }) => (scope === top ? name : [])),
  );

  const imported = new Map(links.imports);
  const usesByName = [...imported.keys()].map((name) => top.set.get(name)?.references ?? []);
  const uses = new Set<unknown>(usesByName.flat().map(({ identifier }) => identifier));
  for (const { node, parent, isInFunction } of nodesOf(program)) {
    links.isAsync ||= !isInFunction && awaits(node);
    if (node.type === 'Property' && node.shorthand && uses.has(node.value))
      edits.push({ start: node.start, end: node.start, text: `${nameOf(node.key as Identifier)}:` });
    if (node.type === 'Identifier' && parent?.type !== 'ExportSpecifier' && uses.delete(node))
      edits.push(useOfImport(node, parent));
  }

  const getters: string[] = [];
  for (const [exported, local] of locals) {
    const link = imported.get(local);
    if (link) links.reexports.push([exported, link]);
    else getters.push(`[${JSON.stringify(exported)},()=>${local}]`);
  }
  return {
    links,
    head: `'use strict';yield ${RUNTIME}.declare([${getters.join()}]);`,
    edits,
    hasUnusedImport: usesByName.some((references) => references.length === 0),
  };
}
