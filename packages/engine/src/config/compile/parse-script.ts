import { type AnyNode, Parser, type Program, type TokenType, tokTypes } from 'acorn';

interface ParserState {
  type: TokenType;
  isContextual(word: string): boolean;
  canInsertSemicolon(): boolean;
  parseWithClause(): unknown;
}

/** Before Node 20.10, an import's attributes are written `assert { type: 'json' }`. */
const ScriptParser = Parser.extend(
  (Base) =>
    class extends (Base as unknown as new () => ParserState) {
      override parseWithClause(): unknown {
        if (this.isContextual('assert') && !this.canInsertSemicolon()) this.type = tokTypes._with;
        return super.parseWithClause();
      }
    } as unknown as typeof Parser,
);

const parseAs = (sourceType: 'commonjs' | 'module', text: string): Program =>
  ScriptParser.parse(text, { ecmaVersion: 'latest', sourceType, ranges: true });

/** As Node detects a file's format: it is CommonJS unless only an ES module can be written so. */
export function parseScript(text: string, isModule: boolean): Program {
  if (isModule) return parseAs('module', text);
  try {
    return parseAs('commonjs', text);
  } catch (asScript) {
    try {
      return parseAs('module', text);
    } catch (asModule) {
      // The reading that got further is the one that the author meant.
      throw (asScript as { pos: number }).pos > (asModule as { pos: number }).pos ? asScript : asModule;
    }
  }
}

export interface Visit {
  node: AnyNode;
  parent?: AnyNode;
  isInFunction: boolean;
}

/** Every node of a tree, in the order of the source. It does not recurse, as generated code can be very deep. */
export function* nodesOf(program: Program): Generator<Visit> {
  const stack: Visit[] = [{ node: program, isInFunction: false }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    yield visit;
    const parent = visit.node;
    const isInFunction = visit.isInFunction || 'params' in parent;
    for (const node of (Object.values(parent).flat() as (AnyNode | null)[]).reverse())
      if (typeof node?.type === 'string') stack.push({ node, parent, isInFunction });
  }
}
