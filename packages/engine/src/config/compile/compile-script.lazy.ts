import { DebtError, messageOf } from '@nx-debt/core';
import type { AnyNode, Program } from 'acorn';
import { type Compiled, RUNTIME } from './compiled';
import { type Edit, applyEdits } from './edit';
import { lowerModule } from './lower-module';
import { nodesOf, parseScript } from './parse-script';

const isName = (node: AnyNode, name: string): boolean => node.type === 'Identifier' && node.name === name;

function textOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** The `X` of `process.env.X`. */
function variableOf(node: AnyNode): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'MemberExpression') return undefined;
  if (!isName(node.object.object, 'process') || !isName(node.object.property, 'env')) return undefined;
  return !node.computed && node.property.type === 'Identifier' ? node.property.name : textOf(node.property);
}

/** `mayBeTyped` is set if TypeScript could read the same text in another way. */
function compileProgram(program: Program, source: string): { compiled: Compiled; mayBeTyped: boolean } {
  const lowered = program.sourceType === 'module' ? lowerModule(program, source) : undefined;
  const edits: Edit[] = lowered?.edits ?? [];
  const expected: Compiled['expected'] = { modules: [], env: [] };
  let mayBeTyped = lowered?.hasUnusedImport ?? false;
  if (source.startsWith('#!')) edits.push({ start: 0, end: 2, text: '//' });

  for (const { node } of nodesOf(program)) {
    const { start, end } = node;
    const isImport = node.type === 'ImportExpression';
    if (isImport) edits.push({ start, end: start + 'import'.length, text: `${RUNTIME}.import` });
    if (node.type === 'MetaProperty' && isName(node.meta, 'import'))
      edits.push({ start, end, text: `${RUNTIME}.meta` });

    const isRequire = node.type === 'CallExpression' && isName(node.callee, 'require');
    const specifier = textOf(isImport ? node.source : isRequire ? node.arguments[0] : undefined);
    if (specifier !== undefined) expected.modules.push({ specifier, isImport });
    const variable = variableOf(node);
    if (variable !== undefined) expected.env.push(variable);

    // To JavaScript, `new Set<string>(names)` is two comparisons.
    mayBeTyped ||= node.type === 'BinaryExpression' && (node.operator === '<' || node.operator === '<<');
  }
  const code = (lowered?.head ?? '') + applyEdits(source, edits);
  return { compiled: { code, links: lowered?.links, expected }, mayBeTyped };
}

/** Most configs in TypeScript have no types, and the compiler takes longer to load than a scan takes. */
function withoutTypes(text: string, isModule: boolean): Compiled | undefined {
  try {
    const { compiled, mayBeTyped } = compileProgram(parseScript(text, isModule), text);
    return mayBeTyped ? undefined : compiled;
  } catch {
    return undefined;
  }
}

/** Compiles JavaScript or TypeScript, in either module format. */
export function compileScript(label: string, text: string): Compiled {
  const isModule = /\.m[jt]s$/i.test(label);
  let [source, lines]: [string, number[]?] = [text];
  if (/\.[cm]?tsx?$/i.test(label)) {
    const plain = withoutTypes(text, isModule);
    if (plain) return plain;
    const { transpile } = require('./transpile.lazy') as typeof import('./transpile.lazy');
    ({ source, lines } = transpile(label, text));
  }
  try {
    return { ...compileProgram(parseScript(source, isModule), source).compiled, lines };
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    if (line === undefined) throw error;
    const problem = messageOf(error).replace(/ \(\d+:\d+\)$/, '');
    throw new DebtError(`${label}:${lines?.[line - 1] ?? line}: syntax error: ${problem}`);
  }
}
