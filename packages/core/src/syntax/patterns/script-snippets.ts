import { type Grammar, parse } from '../source/parse';
import type { PatternConfig } from './pattern-config';
import { type Snippet, framed, isCode } from './snippet';

const MEMBER = 'class A {…\n}';
const PROPERTY = '({…})';
const ATTRIBUTE = '<a … />';
const TYPE = 'type A = …';
/** The places of code that cannot stand alone. */
const FRAMES = ['try {}…', 'class A {… a}', 'switch (a) {…}', ATTRIBUTE, MEMBER, PROPERTY, TYPE];

export const IS_ATTRIBUTE = /^[\w:@$-]+=["'{]/;
const IS_MEMBER = /^(public|protected|private|static|readonly)\s/;
const IS_TYPE = /^(any|unknown|never)$|^[\w$.]+<.*>$/s;
const IS_PROPERTY = /^[\w$]+\s*:/;
/** `width: $A` is more likely CSS, but these are not. */
const IS_NO_CSS = /^[a-z]+[A-Z]|:\s*(true|false|null|undefined)$/;

/** What a pattern's code can mean in a script. */
export function scriptSnippets(code: string, grammar: Grammar, only: PatternConfig['only']): Snippet[] {
  const inFrames = (frames: string[]): Snippet[] =>
    frames.flatMap((frame) => framed(code.replace(/[;,]$/, ''), frame, grammar) ?? []);
  const isValid = isCode(code, grammar);
  const mayBeProperty = only === 'scripts' || IS_NO_CSS.test(code) || !IS_PROPERTY.test(code);
  if (!isValid || parse(grammar, code).namedChildren().length > 1) {
    const [first] = inFrames(
      FRAMES.filter((frame) => mayBeProperty || (frame !== MEMBER && frame !== PROPERTY)),
    );
    // ast-grep says best what is wrong with several statements.
    return first ? [first] : isValid ? [{ context: code }] : [];
  }
  // These parse as something that nobody means: an assignment, a name or a comparison, and a label.
  const others = inFrames([
    ...(IS_ATTRIBUTE.test(code) ? [ATTRIBUTE] : []),
    ...(IS_MEMBER.test(code) ? [MEMBER] : []),
    ...(IS_TYPE.test(code) ? [TYPE] : []),
    ...(IS_PROPERTY.test(code) && mayBeProperty ? [PROPERTY] : []),
  ]);
  return [{ context: code }, ...others];
}
