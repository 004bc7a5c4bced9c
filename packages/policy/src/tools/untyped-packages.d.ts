declare module 'astq/lib/astq.browser.js' {
  interface QueryNode {
    type(): string;
    get(name: string): string;
    set(name: string, value: string): void;
    walk(visit: (node: QueryNode) => void): void;
  }

  export default class ASTQ {
    adapter(adapter: object): this;
    compile(query: string, trace?: boolean): { ast: QueryNode };
    query<Node>(node: Node, query: string, parameters?: object): Node[];
  }
}

declare module 'gonzales-pe' {
  export interface Node {
    type: string;
    content: string | Node[];
    start?: { line: number; column: number };
    toString(): string;
  }

  export function parse(text: string, options: { syntax: string }): Node;
}
