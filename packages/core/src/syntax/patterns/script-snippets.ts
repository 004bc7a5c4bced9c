import { type Grammar, parse } from '../source/parse';
import type { PatternConfig } from './pattern-config';
import { type Snippet, framed, isCode } from './snippet';

const DECORATOR = 'class A {… a}';
const OBJECT = '(…)';
const MEMBER = 'class A {…\n}';
const PROPERTY = '({…})';
const ATTRIBUTE = '<a … />';
const TYPE = 'type A = …';
/** A selector takes the first node of its kind, so this frame has no type name of its own. */
const TYPE_NAME = 'let a: …';
/** The places of code that cannot stand alone. */
const FRAMES = ['try {}…', DECORATOR, 'switch (a) {…}', ATTRIBUTE, MEMBER, PROPERTY, OBJECT, TYPE];

export const IS_ATTRIBUTE = /^[\w:@$-]+=["'{]/;
const IS_MEMBER = /^(public|protected|private|static|readonly)\s/;
const IS_STATEMENT = /^(if|for|while|switch|function)\b/;
const IS_TYPE = /^(any|unknown|never)$|^[\w$.]+<.*>$/s;
/** `$A` alone is any node already, and a type such as `null` holds the value of that name. */
const IS_NAME = /^(?!(\$+[A-Z_\d]*|null|undefined|true|false|this)$)[A-Za-z_$][\w$]*(\.[\w$]+)*$/;
const IS_PROPERTY = /^[\w$]+\s*:/;
/** `width: $A` is more likely CSS, but these are not. */
const IS_NO_CSS = /^[a-z]+[A-Z]|:\s*(true|false|null|undefined)$/;

/** `if ($A)` means the statement with any body. */
function withBody(code: string, grammar: Grammar): string {
  const keyword = /^(if|for|while|switch|catch)\s*\(.*\)$/s.exec(code)?.[1];
  const whole = `${code} ${keyword === 'switch' || keyword === 'catch' ? '{ $$$ }' : '$_'}`;
  if (!keyword) return code;
  return keyword === 'catch' || parse(grammar, whole).namedChildren().length === 1 ? whole : code;
}

/** What a pattern's code can mean in a script. */
export function scriptSnippets(written: string, grammar: Grammar, only: PatternConfig['only']): Snippet[] {
  const code = withBody(written, grammar);
  const inFrames = (frames: string[]): Snippet[] =>
    frames.flatMap((frame) => framed(code.replace(/[;,]$/, ''), frame, grammar) ?? []);
  const opened = /^<([\w$.]+)(\s[^<]*)?(?<!\/)>$/.exec(code)?.[1];
  if (opened) return inFrames([`…</${opened}>`]);
  const isValid = isCode(code, grammar);
  const mayBeProperty = only === 'scripts' || IS_NO_CSS.test(code) || !IS_PROPERTY.test(code);
  const mayBeMember = mayBeProperty && !IS_STATEMENT.test(code);
  if (!isValid || parse(grammar, code).namedChildren().length > 1) {
    const [first] = inFrames(
      FRAMES.filter(
        (frame) => mayBeMember || (frame !== MEMBER && frame !== PROPERTY && frame !== DECORATOR),
      ),
    );
    // ast-grep says best what is wrong with several statements.
    return first ? [first] : isValid ? [{ context: code }] : [];
  }
  // A name is also a type, and the short form of a property.
  const isName = IS_NAME.test(code) && parse(grammar, code).child(0)?.is('expression_statement');
  // The others parse as something that nobody means: an assignment, a label or a block.
  const others = inFrames([
    ...(IS_ATTRIBUTE.test(code) ? [ATTRIBUTE] : []),
    ...(IS_MEMBER.test(code) ? [MEMBER] : []),
    ...(code.startsWith('{') && code.includes(':') ? [OBJECT] : []),
    ...(isName ? [TYPE_NAME] : IS_TYPE.test(code) ? [TYPE] : []),
    ...(isName || (IS_PROPERTY.test(code) && mayBeProperty) ? [PROPERTY] : []),
  ]);
  return [{ context: code }, ...others];
}
