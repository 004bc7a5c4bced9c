import { Parser } from 'acorn';
import jsx from 'acorn-jsx';
import type { EsNode } from './estree';
import { ParseError } from './language';

/** Older scripts declare a function twice, which a module may not. That leaves the tree whole, so it passes. */
const SCOPE_ERROR = /has already been declared|is not defined|^Duplicate export/;

class JsParser extends Parser.extend(jsx()) {
  raise(offset: number, message: string): never {
    throw new ParseError(message, offset);
  }

  raiseRecoverable(offset: number, message: string): void {
    if (!SCOPE_ERROR.test(message)) this.raise(offset, message);
  }
}

export function parseJs(text: string): EsNode {
  return JsParser.parse(text, { ecmaVersion: 'latest', sourceType: 'module' }) as unknown as EsNode;
}
