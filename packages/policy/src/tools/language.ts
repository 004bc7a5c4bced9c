export interface Position {
  line: number;
  column?: number;
}

export class ParseError extends Error {
  /** An offset or a position. */
  readonly at: number | Position | undefined;

  constructor(message: string, at: ParseError['at']) {
    super(message);
    this.at = at;
  }
}

export interface Parser<Node> {
  /** For messages. Parsers with one name give the same trees. */
  name: string;
  parse(text: string, file: string): Node;
}

/** How queries see one kind of tree. */
export interface Language<Node> {
  typeOf(node: Node): string;
  /** `field` is `*`, or the name in an axis such as `/:callee`. */
  childrenOf(node: Node, field: string): Node[];
  /** Without it, a node's parent is the one that a query reached it from. */
  parentOf?(node: Node): Node | null | undefined;
  attributeNames(node: Node): string[];
  attribute(node: Node, name: string): unknown;
  /** The name that `typeOf` gives for a type that has several. */
  mainTypeName?(name: string): string;
  print(node: Node): string;
  /** The text of a finding, where that is not what `print` gives. */
  sourceOf?(node: Node): string;
  /** Where a node starts, as an offset or a position; undefined for one that a rule built. */
  startOf(node: Node): number | Position | undefined;
}
