/** How a template language mixes code with its tags. */
export interface Markup {
  /**
   * Finds what a template holds besides tags. Its groups are `code` for what opens an expression, `script` for front
   * matter, `module` for the start of imports and exports, and `sample` for quoted code. Any other match is passed over.
   */
  openers: RegExp;
  /** Its expressions are JavaScript, or JavaScript that may hold JSX. */
  expressions?: 'script' | 'jsx';
  /** An attribute may be written `a={b}` or `{a}`. */
  hasBracedAttributes?: boolean;
  /** The names of the attributes whose values are expressions. */
  directives?: RegExp;
  /** A `<script>` without `lang` is TypeScript. */
  isTyped?: boolean;
  /** It stands in a string of a script, and has that string's escapes. */
  isEscaped?: boolean;
}

const VERBATIM = /<!--[^]*?(?:-->|$)|<(?<raw>script|style)(?=[\s>])(?![^<>]*\/>)[^]*?(?:<\/\k<raw>|$)/.source;
const TEMPLATE_CODE = /\{\{|@(?:if|else if|for|switch|case|defer)\s*\(|@let\s+[\w$]+\s*=/.source;
const TAG = /<[A-Za-z](?:=\s*(?:"[^"]*"|'[^']*')|[^<>])*>/.source;
/** A value in quotes holds no expression. */
const ATTRIBUTE_TEXT = /=(?<=\w=)(?:"[^"\n]*"|'[^'\n]*')/.source;
const FRONT_MATTER = /^\s*---[ \t]*\n(?:[^]*?\n)??---/.source;
const FENCE =
  /(?<![^\n])[ \t>]*(?:[-*+] +|\d+[.)] +)?(?:(?<ticks>`{3,})[^`\n]*|(?<tildes>~{3,}).*)(?=\n)[^]*?(?:\n[ \t>]*\k<ticks>\k<tildes>[`~]*[ \t]*(?![^\n])|$)/
    .source;
const CODE_SPAN = /(?<!`)(?<span>`+)(?!`)(?:[^\n]|\n(?![ \t]*\n))*?(?<!`)\k<span>(?!`)/.source;
const MODULE_CODE = /(?<=^|\n[ \t]*\n|---\n|>\n)(?=(?:import|export)[ {*])/.source;

const anyOf = (...sources: string[]): RegExp => new RegExp(sources.join('|'), 'g');

/** Also Angular's templates, and those of most template engines. */
export const HTML: Markup = { openers: anyOf(VERBATIM, `(?<code>${TEMPLATE_CODE})`) };

export const HTML_IN_STRING: Markup = {
  openers: anyOf(VERBATIM, `(?<code>${TEMPLATE_CODE}|\\$\\{)`),
  isEscaped: true,
};

/** Code stands in `{{ }}` between tags, and in the values of directives. */
export const WITH_DIRECTIVES: Markup = {
  openers: anyOf(VERBATIM, TAG, '(?<code>\\{\\{)'),
  expressions: 'script',
  directives: /^([:@]|v-(?!slot\b))/,
};

/** Code stands in single braces. `{/if}` holds no expression, and its slash starts no RegExp. */
export const WITH_BRACES: Markup = {
  openers: anyOf(VERBATIM, '(?<code>\\{(?!/\\w+\\s*\\}))'),
  expressions: 'script',
  hasBracedAttributes: true,
};

export const WITH_FRONT_MATTER: Markup = {
  openers: anyOf(`(?<script>${FRONT_MATTER})`, VERBATIM, ATTRIBUTE_TEXT, '(?<code>\\{)'),
  expressions: 'jsx',
  hasBracedAttributes: true,
  isTyped: true,
};

export const MARKDOWN_WITH_JSX: Markup = {
  openers: anyOf(
    `(?<sample>${FRONT_MATTER}|${FENCE}|${CODE_SPAN}|\\\\[<{\`])`,
    `(?<module>${MODULE_CODE})`,
    '<!--[^]*?-->',
    ATTRIBUTE_TEXT,
    '(?<code>\\{)',
  ),
  expressions: 'jsx',
  hasBracedAttributes: true,
};
