import type { Block } from '../source/blocks';
import { remember } from '../source/remember';

const COMMENT = /\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\//.source;
const STRING = /'[^'\\\n]*'|"[^"\\\n]*"/.source;
const ENDING = /(?:[ \t]*with\s*\{[^{}]*\})?(?:[ \t]*;)?/.source;
const IMPORT = `import\\b(?:[\\w$\\s{},*]|${COMMENT}){0,5000}(?:${STRING})${ENDING}`;
const HEADER_PART = new RegExp(`[\\s;]*(?:(${IMPORT})|['"]use [a-z]+['"]|#!.*|//.*|/\\*[^]*?\\*/)`, 'y');

/**
 * Cuts the plain `import` statements off the top of a script. No string or comment can enclose them,
 * so each can be parsed alone, at a fraction of the cost of the file.
 */
export const splitHeader = remember(
  ({ grammar, start, text }: Block): { statements: Block[]; rest: string } => {
    const statements: Block[] = [];
    let end = (HEADER_PART.lastIndex = 0);
    for (let match = HEADER_PART.exec(text); match; match = HEADER_PART.exec(text)) {
      end = HEADER_PART.lastIndex;
      if (match[1]) statements.push({ grammar, start: start + end - match[1].length, text: match[1] });
    }
    return { statements, rest: text.slice(end) };
  },
);
