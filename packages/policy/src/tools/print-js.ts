import { generate } from 'escodegen';
import { KEYS } from 'eslint-visitor-keys';
import { type EsNode, isEsNode } from './estree';

// escodegen stops at ES2020. Newer nodes are printed here and handed to it as text.

const PRIMARY_PRECEDENCE = 22;

const verbatim = (content: string): EsNode => ({
  type: 'Identifier',
  name: content,
  verbatim: { content, precedence: PRIMARY_PRECEDENCE },
});

const list = (nodes: unknown): EsNode[] => (nodes as EsNode[] | undefined) ?? [];
const all = (nodes: unknown, before = ''): string =>
  list(nodes)
    .map((node) => before + print(node))
    .join('');
const optional = (before: string, node: unknown): string => (node ? before + print(node) : '');
const operand = (node: unknown): string =>
  (node as EsNode).type === 'SequenceExpression' ? `(${print(node)})` : print(node);

function classField(node: EsNode): string {
  const key = node.computed ? `[${operand(node.key)}]` : print(node.key);
  return `${node.static ? 'static ' : ''}${key}${node.value ? ` = ${operand(node.value)}` : ''};`;
}

const NEW_NODES: Record<string, (node: EsNode) => string> = {
  PrivateIdentifier: (node) => `#${node.name}`,
  PropertyDefinition: classField,
  StaticBlock: (node) => `static ${print({ type: 'BlockStatement', body: node.body })}`,
  ImportAttribute: (node) => `${print(node.key)}: ${print(node.value)}`,
  JSXElement: (node) => print(node.openingElement) + all(node.children) + optional('', node.closingElement),
  JSXOpeningElement: (node) =>
    `<${print(node.name)}${all(node.attributes, ' ')}${node.selfClosing ? ' />' : '>'}`,
  JSXClosingElement: (node) => `</${print(node.name)}>`,
  JSXFragment: (node) => `<>${all(node.children)}</>`,
  JSXOpeningFragment: () => '<>',
  JSXClosingFragment: () => '</>',
  JSXIdentifier: (node) => String(node.name),
  JSXMemberExpression: (node) => `${print(node.object)}.${print(node.property)}`,
  JSXNamespacedName: (node) => `${print(node.namespace)}:${print(node.name)}`,
  JSXAttribute({ name, value }) {
    const { type, value: text } = (value ?? {}) as EsNode;
    return (
      print(name) +
      (type === 'Literal' ? `="${String(text).replaceAll('"', '&quot;')}"` : optional('=', value))
    );
  },
  JSXSpreadAttribute: (node) => `{...${operand(node.argument)}}`,
  JSXSpreadChild: (node) => `{...${operand(node.expression)}}`,
  JSXExpressionContainer: (node) => `{${print(node.expression)}}`,
  JSXEmptyExpression: () => '',
  JSXText: (node) => String(node.raw ?? node.value),
};

/** Moves the new fields of an old node to where escodegen prints them. */
function withOldFields(node: EsNode): EsNode {
  if (node.source && list(node.attributes).length > 0) {
    const source = verbatim(`${print(node.source)} with { ${list(node.attributes).map(print).join(', ')} }`);
    return withOldFields({ ...node, source, attributes: [] });
  }
  if (node.type === 'ExportAllDeclaration' && node.exported) {
    const expression = verbatim(`export * as ${print(node.exported)} from ${print(node.source)}`);
    return { type: 'ExpressionStatement', expression };
  }
  if (node.type === 'ImportExpression' && node.options)
    return { ...node, source: verbatim(`${operand(node.source)}, ${operand(node.options)}`) };
  if (node.type === 'ImportSpecifier') return { ...node, imported: verbatim(print(node.imported)) };
  if (node.type === 'ExportSpecifier')
    return {
      ...node,
      local: verbatim(print(node.local)),
      exported: verbatim(print(node.exported ?? node.local)),
    };
  return node;
}

function toOldSyntax(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toOldSyntax);
  if (!isEsNode(value)) return value;
  const printNew = NEW_NODES[value.type];
  if (printNew) return verbatim(printNew(value));
  const node = withOldFields(value);
  // Only real children are followed, since a rule may have added links that form cycles.
  const children = (KEYS[node.type] ?? []).map((field) => [field, toOldSyntax(node[field])]);
  return { ...node, ...Object.fromEntries(children) };
}

/** Prints a node as escodegen does, and today's syntax in the same style. */
export function print(node: unknown): string {
  return generate(toOldSyntax(node), { verbatim: 'verbatim' });
}
