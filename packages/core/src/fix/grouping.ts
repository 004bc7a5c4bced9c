// Which code needs parentheses where. The parser accepts too much to be asked: it reads `a ?? b || c` without a word.
import type { SgNode } from '@ast-grep/napi';
import { closest, isField, kindOf } from '../syntax/imports/scopes';
import { faultsIn, spanOf, startOf } from '../syntax/source/parse';
import { remember } from '../syntax/source/remember';

/** How tightly code holds together. Types have their places on the same scale. */
const LEVEL = {
  list: 0,
  assignment: 1,
  ternary: 2,
  relation: 9,
  prefix: 15,
  update: 16,
  postfix: 18,
  atom: 19,
};

const OPERATORS = [
  '?? ||',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  '< > <= >= in instanceof',
  '<< >> >>>',
  '+ -',
  '* / %',
  '**',
];
const OPERATOR_LEVELS = new Map(
  OPERATORS.flatMap((row, index) => row.split(' ').map((it) => [it, LEVEL.ternary + 1 + index] as const)),
);
const levelOfOperator = (operator = ''): number => OPERATOR_LEVELS.get(operator) ?? LEVEL.list;

const KIND_LEVELS: Partial<Record<string, number>> = {
  sequence_expression: LEVEL.list,
  assignment_expression: LEVEL.assignment,
  augmented_assignment_expression: LEVEL.assignment,
  arrow_function: LEVEL.assignment,
  yield_expression: LEVEL.assignment,
  ternary_expression: LEVEL.ternary,
  as_expression: LEVEL.relation,
  satisfies_expression: LEVEL.relation,
  unary_expression: LEVEL.prefix,
  await_expression: LEVEL.prefix,
  type_assertion: LEVEL.prefix,
  update_expression: LEVEL.update,
  instantiation_expression: LEVEL.update,
  function_type: LEVEL.assignment,
  constructor_type: LEVEL.assignment,
  conditional_type: LEVEL.assignment,
  union_type: levelOfOperator('|'),
  intersection_type: levelOfOperator('&'),
  index_type_query: LEVEL.prefix,
  readonly_type: LEVEL.prefix,
  infer_type: LEVEL.prefix,
};

const POSTFIX = /^(member|subscript|call|non_null|instantiation)_expression$/;
const CAST = /^(as|satisfies)_expression$/;
const EXPRESSION =
  /^((?!jsx_)\w+_expression|identifier|this|number|(template_)?string|regex|true|false|null|undefined|array|object|(arrow|generator)_function|class|meta_property|type_assertion|jsx_(self_closing_)?element)$/;

export const isExpression = (node: SgNode): boolean => EXPRESSION.test(kindOf(node)) && node.isNamed();
export const isType = (node: SgNode): boolean => /_type$|type_(identifier|query)$/.test(kindOf(node));

const operatorOf = (node: SgNode): string | undefined =>
  kindOf(node) === 'binary_expression' ? node.field('operator')?.text() : undefined;

/** `a.b(c)[d]`, `a.b(c)`, `a.b` and `a`. */
export function chainOf(node: SgNode): SgNode[] {
  const chain = [node];
  for (let it: SgNode | null = node; it && POSTFIX.test(kindOf(it));) if ((it = it.child(0))) chain.push(it);
  return chain;
}

const isOptional = (link: SgNode): boolean =>
  POSTFIX.test(kindOf(link)) && /^(optional_chain|\?\.)$/.test(kindOf(link.child(1)));

export const isOptionalChain = (node: SgNode): boolean => chainOf(node).some(isOptional);

/**
 * The node that counts for the grouping. The parser reads `await f<T>(x)` as `(await f)<T>(x)` and `a + b!` as
 * `(a + b)!`, which are in truth an `await` and a sum.
 */
function loosest(node: SgNode): SgNode {
  const kind = kindOf(node);
  const first = POSTFIX.test(kind) || CAST.test(kind) || kind === 'binary_expression' ? node.child(0) : null;
  const inner = first ? loosest(first) : node;
  return ownLevel(inner) < ownLevel(node) ? inner : node;
}

function ownLevel(node: SgNode): number {
  const kind = kindOf(node);
  if (kind === 'binary_expression') return levelOfOperator(operatorOf(node));
  if (kind === 'new_expression' && !node.field('arguments')) return LEVEL.postfix - 1;
  return KIND_LEVELS[kind] ?? (POSTFIX.test(kind) ? LEVEL.postfix : LEVEL.atom);
}

/** Where a call or a member really starts, if the parser took an operator before it for a part of it. */
export function trueStart(node: SgNode): number {
  const base = chainOf(node).at(-1) ?? node;
  if (base === node || ownLevel(base) >= LEVEL.postfix) return startOf(node);
  let operand = base;
  while (ownLevel(operand) < LEVEL.postfix && operand.namedChildren().length > 0)
    operand = operand.namedChildren().at(-1) as SgNode;
  return trueStart(operand);
}

/** What a place in the code asks of what stands there. */
export interface Slot {
  level: number;
  /** The binary operator that it is an operand of. */
  operator?: string;
  /** A `.`, `[` or `(` follows, which an optional chain would skip. */
  isContinued?: boolean;
  isAfterNew?: boolean;
}

export const OPERAND: Slot = { level: LEVEL.postfix };

function ownSlot(node: SgNode): Slot {
  const parent = node.parent();
  const kind = kindOf(parent);
  if (!parent) return { level: LEVEL.list };
  const isFirst = parent.child(0)?.id() === node.id();
  if (POSTFIX.test(kind) && isFirst) return { ...OPERAND, isContinued: !isOptional(parent) };
  if (CAST.test(kind) && isFirst) return { level: LEVEL.relation };
  switch (kind) {
    case 'binary_expression': {
      const operator = operatorOf(parent);
      const level = levelOfOperator(operator);
      if (operator === '**') return { level: isFirst ? LEVEL.update : level, operator };
      return { level: isFirst ? level : level + 1, operator };
    }
    case 'ternary_expression':
      return { level: isFirst ? LEVEL.ternary + 1 : LEVEL.assignment, operator: isFirst ? '?' : undefined };
    case 'conditional_type':
      return { level: isFirst || isField(parent, 'right', node) ? LEVEL.ternary : LEVEL.assignment };
    case 'unary_expression':
      return { level: LEVEL.prefix };
    case 'await_expression':
    case 'type_assertion':
    case 'index_type_query':
    case 'readonly_type':
    case 'union_type':
    case 'intersection_type':
      return { level: KIND_LEVELS[kind] ?? LEVEL.prefix };
    case 'update_expression':
      return OPERAND;
    case 'assignment_expression':
    case 'augmented_assignment_expression':
    case 'for_in_statement':
      return isField(parent, 'left', node) ? OPERAND : { level: LEVEL.assignment };
    case 'new_expression':
      return { ...OPERAND, isContinued: true, isAfterNew: true };
    case 'extends_clause':
    case 'decorator':
      return OPERAND;
    case 'array_type':
    case 'lookup_type':
    case 'optional_type':
      return isFirst ? OPERAND : { level: LEVEL.assignment };
    default: {
      const takesList =
        /^(parenthesized_expression|template_substitution|(expression|return|throw)_statement)$/;
      return { level: takesList.test(kind) ? LEVEL.list : LEVEL.assignment };
    }
  }
}

/** The place of a node. In `a + b!`, that of `b` is before the `!`, wherever the parser put it. */
export const slotOf = remember((node: SgNode): Slot => {
  let slot = ownSlot(node);
  const { end } = spanOf(node, 0);
  for (let it = node.parent(); it && isExpression(it) && spanOf(it, 0).end === end; it = it.parent()) {
    const outer = ownSlot(it);
    if (ownLevel(it) < outer.level && outer.level > slot.level) slot = outer;
  }
  return slot;
});

/** `a < T > (b)` is a call, `{ a: b }` at the start of a statement is a block, and nothing can call `() => {}` as it stands. */
function cannotBe(node: SgNode): boolean {
  if (operatorOf(node) === '>')
    return (
      /<[^<>]*$/.test(node.field('left')?.text() ?? '') && /^[(`]/.test(node.field('right')?.text() ?? '')
    );
  if (kindOf(node) === 'object') return isMistakenAt(node, '{');
  return POSTFIX.test(kindOf(node)) && kindOf(chainOf(node).at(-1)) === 'arrow_function';
}

/** Whether a node could not stand where the parser has put it. */
export const isLoose = (node: SgNode): boolean => ownLevel(loosest(node)) < slotOf(node).level;

/** Whether the parser took the code around a node, or an operand in it, for what it is not. */
export function isMisread(node: SgNode): boolean {
  // A `<` may be taken for the start of type arguments, whose end the parser then makes up.
  if (node.text().includes('<') && faultsIn(node).some((it) => kindOf(it) === '>')) return true;
  // `i++ < n > (m)` is taken for a call with a type argument.
  if (/(\+\+|--)\s*<[^<>]*>\s*\(/.test(node.text())) return true;
  for (let it: SgNode | null = node; it && !/_(statement|declaration)$/.test(kindOf(it)); it = it.parent())
    if (cannotBe(it)) return true;
  if (POSTFIX.test(kindOf(node))) return false;
  const first = node.child(0);
  return isLoose(node) || (first !== null && isExpression(first) && isLoose(first));
}

const MIXES_BADLY = /^(\?\? (&&|\|\|)|(&&|\|\|) \?\?)$/;

export interface Fit {
  /** An operator that the parser took for a part of the code has been cut off. */
  isTrimmed?: boolean;
  /** The code was part of the same optional chain before. */
  keepsChain?: boolean;
}

export function needsParentheses(code: SgNode, slot: Slot, { isTrimmed, keepsChain }: Fit = {}): boolean {
  const node = isTrimmed ? code : loosest(code);
  if (ownLevel(node) < slot.level || MIXES_BADLY.test(`${operatorOf(node)} ${slot.operator}`)) return true;
  // The type of a cast would take a following `|`, `&`, `<` or `?` for its own.
  if (slot.operator !== undefined && CAST.test(kindOf(code))) return true;
  if (slot.isAfterNew && chainOf(code).some((it) => kindOf(it) === 'call_expression')) return true;
  if (!slot.isContinued) return false;
  return (
    (kindOf(code) === 'number' && /^[\d_]+$/.test(code.text())) || (!keepsChain && isOptionalChain(code))
  );
}

/** Whether a node is assigned to or deleted, also as a part of `[a, b] = c`, or through `!` or a cast. */
export function isTarget(node: SgNode): boolean {
  const parent = node.parent();
  const kind = kindOf(parent);
  if (!parent) return false;
  if (/^(parenthesized|non_null)_expression$/.test(kind) || CAST.test(kind))
    return isExpression(node) && isTarget(parent);
  if (kind === 'unary_expression') return kindOf(parent.child(0)) === 'delete';
  if (kind === 'pair_pattern') return isField(parent, 'value', node);
  if (/assignment_(expression|pattern)$|^for_in_statement$/.test(kind)) return isField(parent, 'left', node);
  return /^(update_expression|(array|rest)_pattern)$/.test(kind);
}

export const isAssignable = (node: SgNode): boolean =>
  /identifier$|_pattern$|^(member|subscript|non_null)_expression$/.test(kindOf(node)) &&
  !isOptionalChain(node);

/** The outermost node that starts where this one does, short of a list of statements. */
function ledBy(node: SgNode): SgNode {
  const start = startOf(node);
  let led = node;
  for (let it = node.parent(); it && startOf(it) === start && kindOf(it) !== 'program'; it = it.parent())
    led = it;
  return led;
}

/** Whether text in a node's place would be read as a block, a declaration, or the head of a `for … in`. */
export function isMistakenAt(node: SgNode, text: string): boolean {
  if (/\bin\b/.test(text)) {
    const head = closest(node, /^(for_statement|arguments|parenthesized_expression|statement_block)$/);
    const initializer = kindOf(head) === 'for_statement' && head?.field('initializer');
    if (initializer && spanOf(initializer, 0).end > startOf(node)) return true;
  }
  const isBrace = text.startsWith('{');
  if (!isBrace && !/^(async\s+)?function\b|^class\b|^let\s*\[/.test(text)) return false;
  const led = ledBy(node);
  const parent = led.parent();
  if (kindOf(led) === 'expression_statement') return true;
  if (kindOf(parent) === 'export_statement') return !isBrace;
  if (kindOf(parent) === 'extends_clause') return isBrace;
  return isBrace && parent !== null && kindOf(parent) === 'arrow_function' && isField(parent, 'body', led);
}

/** A space if two pieces of code would run together into another token, as `-` and `-a` do. */
export const spaceBetween = (left: string, right: string): string =>
  /^([\w$]{2}|\+\+|--|\/[/*]|<<|[>!]=)$/.test(left.slice(-1) + right.charAt(0)) ? ' ' : '';
