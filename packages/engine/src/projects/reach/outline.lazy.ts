// Reads a file's outline with TypeScript's parser. No type is worked out: a declaration's text stands for its type,
// less the bodies of outermost functions that declare what they return, or return nothing. Comments and private members stay, since lint rules see them.
import { extensionOf, hashText, isStylesheet, scriptTexts } from '@nx-debt/core';
import {
  type BindingName,
  type ExportDeclaration,
  type FunctionDeclaration,
  type ImportDeclaration,
  type JSDocImportTag,
  JSDocParsingMode,
  type Node,
  NodeFlags,
  ScriptTarget,
  type SourceFile,
  type Statement,
  SyntaxKind,
  canHaveModifiers,
  createSourceFile,
  forEachChild,
  isBinaryExpression,
  isCallExpression,
  isClassLike,
  isExportAssignment,
  isExportDeclaration,
  isExternalModule,
  isExternalModuleReference,
  isFunctionDeclaration,
  isFunctionLike,
  isIdentifier,
  isImportDeclaration,
  isImportTypeNode,
  isLiteralTypeNode,
  isMethodDeclaration,
  isModuleDeclaration,
  isNamedExports,
  isNamespaceImport,
  isOmittedExpression,
  isReturnStatement,
  isStringLiteralLike,
  isTemplateExpression,
  isVariableDeclarationList,
  isVariableStatement,
} from 'typescript';
import { NAMES, type Outline, type Use } from './outline';

/** The at-rules of stylesheets, and the `src` of a component's blocks. */
const OTHER_IMPORT =
  /(?:@(?:use|forward|import)\s+(?:url\()?|<(?:script|style|template)\b[^<>]*\ssrc=)['"]([^'"\n]+)/g;

/** The module that a node names, if it names one. */
function specifierOf(node: Node): string | undefined {
  let name: Node | undefined;
  if (isImportDeclaration(node) || isExportDeclaration(node)) name = node.moduleSpecifier;
  else if (node.kind === SyntaxKind.JSDocImportTag) name = (node as JSDocImportTag).moduleSpecifier;
  else if (isExternalModuleReference(node)) name = node.expression;
  else if (isImportTypeNode(node) && isLiteralTypeNode(node.argument)) name = node.argument.literal;
  else if (isCallExpression(node)) {
    const { expression: callee, arguments: args } = node;
    if (callee.kind === SyntaxKind.ImportKeyword || (isIdentifier(callee) && callee.text === 'require'))
      name = args[0];
  }
  if (name && isTemplateExpression(name) && name.head.text.startsWith('.')) return `${name.head.text}*`;
  return name && isStringLiteralLike(name) ? name.text : undefined;
}

const hasModifier = (node: Node, kind: SyntaxKind): boolean =>
  canHaveModifiers(node) && !!node.modifiers?.some((it) => it.kind === kind);

const boundNames = (name: BindingName): string[] =>
  isIdentifier(name)
    ? [name.text]
    : name.elements.flatMap((it) => (isOmittedExpression(it) ? [] : boundNames(it.name)));

/** The names that a statement declares at the top level. */
function namesOf(statement: Statement): string[] {
  if (isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const { name } = statement as { name?: Node };
  return name && isIdentifier(name) ? [name.text] : [];
}

const isAugmentation = (node: Node): boolean =>
  node.kind === SyntaxKind.NamespaceExportDeclaration ||
  (isModuleDeclaration(node) &&
    (!isIdentifier(node.name) || (node.flags & NodeFlags.GlobalAugmentation) !== 0));

const returnsValue = (node: Node): boolean =>
  isReturnStatement(node)
    ? node.expression !== undefined
    : !isFunctionLike(node) && !!forEachChild(node, returnsValue);

/**
 * A function's body, if its type does not depend on that. With no value to return, a declared function or a class's method
 * is `void`. Any other is `never` if it only throws, and a constructor's assignments give fields their types.
 */
function unseenBody(node: Node, parent: Node): Node | undefined {
  const { body, type, asteriskToken } = (isFunctionLike(node) ? node : {}) as Partial<FunctionDeclaration>;
  const mayBeVoid = isFunctionDeclaration(node) || (isMethodDeclaration(node) && isClassLike(parent));
  return body && (type || (mayBeVoid && !asteriskToken && !returnsValue(body))) ? body : undefined;
}

class Reader {
  readonly imports: string[] = [];
  readonly lazy = new Set<number>();
  readonly #file: SourceFile;
  readonly #declared = new Map<string, { text: string; uses: Use[] }>();
  readonly #stars: [number, string][] = [];
  readonly #taken: Use[] = [];
  readonly #importedNames: string[] = [];

  constructor(file: SourceFile) {
    this.#file = file;
    const jsxSource = /@jsxImportSource\s+([^\s*]+)/.exec(file.text.slice(0, 2000))?.[1];
    const named = [
      ...file.referencedFiles.map(({ fileName }) => (fileName.startsWith('.') ? fileName : `./${fileName}`)),
      ...file.typeReferenceDirectives.map(({ fileName }) => fileName),
      ...file.libReferenceDirectives.map(({ fileName }) => `lib:${fileName}`),
      ...(jsxSource ? [`${jsxSource}/jsx-runtime`] : []),
    ];
    const pragmas = file.text.slice(0, file.statements[0]?.getStart(file)).match(/@jsx.*/g) ?? [];
    this.#declare(
      NAMES.common,
      pragmas.join(),
      named.map((it) => [this.moduleAt(it), '*']),
    );
    this.#findImports(file);
  }

  moduleAt(specifier: string): number {
    const index = this.imports.indexOf(specifier);
    return index === -1 ? this.imports.push(specifier) - 1 : index;
  }

  readNames(): Outline['names'] {
    const { statements } = this.#file;
    for (const statement of statements.filter(isImportDeclaration)) this.#readImport(statement);
    for (const statement of statements) {
      if (isExportDeclaration(statement)) this.#readExport(statement);
      else if (!isImportDeclaration(statement)) this.#readDeclaration(statement);
    }
    const isKnown = (use: Use): boolean =>
      typeof use !== 'string' || use === NAMES.whole || this.#declared.has(use);
    return {
      declared: [...this.#declared].map(([name, { text, uses }]) => [
        name,
        hashText(text),
        ...new Set(uses.filter(isKnown)),
      ]),
      stars: this.#stars,
      taken: this.#taken,
    };
  }

  #findImports(node: Node): void {
    const specifier = specifierOf(node);
    if (specifier !== undefined) {
      const module = this.moduleAt(specifier);
      if (isCallExpression(node) && node.expression.kind === SyntaxKind.ImportKeyword) this.lazy.add(module);
      if (!isImportDeclaration(node) && !isExportDeclaration(node)) this.#taken.push([module, '*']);
    }
    for (const comment of (node as { jsDoc?: Node[] }).jsDoc ?? []) this.#findImports(comment);
    forEachChild(node, (child) => this.#findImports(child));
  }

  #declare(name: string, text: string, uses: Use[]): void {
    const known = this.#declared.get(name) ?? { text: '', uses: [] };
    this.#declared.set(name, { text: known.text + text, uses: known.uses.concat(uses) });
  }

  #take(module: number, name: string): Use {
    this.#taken.push([module, name]);
    return [module, name];
  }

  /** The text of an import or export statement around its list of names. */
  #textAround(statement: Statement, list?: Node): string {
    const { text } = this.#file;
    return (
      text.slice(statement.pos, list?.pos ?? statement.end) +
      text.slice(list?.end ?? statement.end, statement.end)
    ).trim();
  }

  #readImport(statement: ImportDeclaration): void {
    const module = this.moduleAt(specifierOf(statement) ?? '');
    const { name, namedBindings: list } = statement.importClause ?? {};
    const bind = (local: string, imported: string, text = ''): void => {
      this.#importedNames.push(local);
      this.#declare(local, this.#textAround(statement, list) + text, [this.#take(module, imported)]);
    };
    if (name) bind(name.text, 'default');
    if (list && isNamespaceImport(list)) bind(list.name.text, '*');
    else
      for (const it of list?.elements ?? [])
        bind(it.name.text, (it.propertyName ?? it.name).text, it.getFullText(this.#file).trim());
  }

  #readExport(statement: ExportDeclaration): void {
    const specifier = specifierOf(statement);
    const use = (name: string): Use =>
      specifier === undefined ? name : this.#take(this.moduleAt(specifier), name);
    const list = statement.exportClause;
    const around = this.#textAround(statement, list);
    if (!list) {
      use('*');
      this.#stars.push([this.moduleAt(specifier ?? ''), /^export \* from \S+$/.test(around) ? '' : around]);
    } else if (!isNamedExports(list)) this.#declare(NAMES.exported(list.name.text), around, [use('*')]);
    else
      for (const it of list.elements)
        this.#declare(NAMES.exported(it.name.text), around + it.getFullText(this.#file).trim(), [
          use((it.propertyName ?? it.name).text),
        ]);
  }

  #readDeclaration(statement: Statement): void {
    const { text: own, uses, assigns } = this.#surfaceOf(statement);
    // Only the checks and assignments above it narrow its types.
    const text = `${this.#declared.get(NAMES.common)?.text.length} ${own}`;
    const names = isAugmentation(statement) ? [NAMES.global] : namesOf(statement);
    if (isModuleDeclaration(statement) && !isIdentifier(statement.name)) {
      // Each name in it may be an export of the module that it adds to.
      const module = this.moduleAt(statement.name.text);
      uses.push(...uses.flatMap((it): Use[] => (typeof it === 'string' ? [[module, it]] : [])));
    }
    const isDefault = isExportAssignment(statement) || hasModifier(statement, SyntaxKind.DefaultKeyword);
    if (isDefault) this.#declare(NAMES.exported('default'), text, [...uses, ...names]);
    else if (hasModifier(statement, SyntaxKind.ExportKeyword))
      for (const name of names) this.#declare(NAMES.exported(name), `${statement.kind} `, [name]);
    for (const name of names) this.#declare(name, text, uses);
    if (assigns || (names.length === 0 && !isDefault)) this.#declare(NAMES.common, text, uses);
  }

  /** What other files can see of a statement. One that `assigns` outside a function may narrow the types of others. */
  #surfaceOf(statement: Statement): { text: string; uses: Use[]; assigns: boolean } {
    const source = this.#file.text;
    const surface = { text: '', uses: [] as Use[], assigns: false };
    let at = statement.pos;
    let hasJsx = false;
    const visit = (node: Node, parent: Node, isInFunction: boolean): void => {
      const specifier = specifierOf(node);
      if (specifier !== undefined) surface.uses.push([this.moduleAt(specifier), '*']);
      if (isIdentifier(node)) surface.uses.push(node.text);
      // Where a variable is assigned, also in a body, decides whether its narrowed type holds.
      if (!isInFunction && isVariableDeclarationList(node) && !(node.flags & NodeFlags.Const))
        surface.uses.push(NAMES.whole);
      hasJsx ||= [SyntaxKind.JsxElement, SyntaxKind.JsxSelfClosingElement, SyntaxKind.JsxFragment].includes(
        node.kind,
      );
      const operator = isBinaryExpression(node) ? node.operatorToken.kind : SyntaxKind.Unknown;
      surface.assigns ||=
        !isInFunction && operator >= SyntaxKind.FirstAssignment && operator <= SyntaxKind.LastAssignment;
      // An inner function may assign a variable of the outer one, whose type is being inferred.
      const body = isInFunction ? undefined : unseenBody(node, parent);
      forEachChild(node, (child) => {
        if (child !== body) return visit(child, node, isInFunction || isFunctionLike(node));
        // Since TypeScript 6, the use of `this` alters the order in which types are inferred.
        surface.text += `${source.slice(at, body.pos)}{${/\bthis\b/.test(source.slice(body.pos, body.end))}}`;
        at = body.end;
      });
    };
    // Whether a function is exported is a name of its own, and nothing to the code beside it.
    const [modifier] = isFunctionDeclaration(statement) ? (statement.modifiers ?? []) : [];
    if (modifier?.kind === SyntaxKind.ExportKeyword) {
      surface.text = source.slice(at, modifier.getStart(this.#file));
      at = modifier.end + Number(source[modifier.end] === ' ');
    }
    visit(statement, this.#file, false);
    // Any import may be the factory that gives JSX its types.
    if (hasJsx) surface.uses.push(...this.#importedNames);
    return { ...surface, text: (surface.text + source.slice(at, statement.end)).trim() };
  }
}

function outlineOfScript(path: string, text: string): Outline {
  const isTyped = /\.[cm]?tsx?$/i.test(path);
  // Only in JavaScript do comments hold types.
  const jsDocParsingMode = isTyped ? JSDocParsingMode.ParseNone : JSDocParsingMode.ParseAll;
  const file = createSourceFile(path, text, { languageVersion: ScriptTarget.Latest, jsDocParsingMode });
  const reader = new Reader(file);
  const isModule = isExternalModule(file);
  const hasPlainNames =
    isTyped &&
    isModule &&
    !file.isDeclarationFile &&
    !(file as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length &&
    !file.statements.some((it) => isExportAssignment(it) && it.isExportEquals);
  const declares = file.statements.flatMap((it) =>
    isModuleDeclaration(it) && !isIdentifier(it.name) ? it.name.text : [],
  );
  const isCommonJs = !isTyped && /\brequire\(|\bexports\b/.test(text);
  const declaresAny = !isTyped || file.statements.some((it) => it.kind !== SyntaxKind.ExpressionStatement);
  return {
    names: hasPlainNames ? reader.readNames() : undefined,
    imports: reader.imports,
    ...(reader.lazy.size > 0 && { lazy: [...reader.lazy] }),
    ...(declares.length > 0 && { declares }),
    ...((file.statements.some(isAugmentation) || (!isModule && !isCommonJs && declaresAny)) && {
      isGlobal: true,
    }),
  };
}

export function outlineOf(path: string, content: string): Outline {
  const extension = extensionOf(path).toLowerCase();
  try {
    if (/^\.[cm]?[jt]sx?$/.test(extension)) return outlineOfScript(path, content);
    const scripts = isStylesheet(path)
      ? []
      : scriptTexts({ path, content }).map((text) => outlineOfScript('script.tsx', text));
    const others = [...content.matchAll(OTHER_IMPORT)].map(([, specifier = '']) => specifier);
    return {
      imports: [...new Set([...scripts.flatMap(({ imports }) => imports), ...others])],
      ...(/\bdeclare\s+(global|module)\b/.test(content) && { isGlobal: true }),
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // Code that is nested too deeply for the stack may import anything.
    return { imports: [''], isGlobal: true };
  }
}
