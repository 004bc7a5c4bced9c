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
  /** The names of a script that a tag's name may stand for. */
  namesOfTag?(tag: string): string[];
  /** The part of an attribute's name that stands for a name of a script, as in `use:tooltip`. */
  nameOfAttribute?(name: string, hasValue: boolean): string | undefined;
  /** Whether the template sees the names of the `<script>` elements, given the names of their attributes. */
  seesScripts?(attributes: string[]): boolean;
  /** `$count` reads the store `count`. */
  hasStores?: boolean;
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

/** Vue takes any other tag for a component. */
const NATIVE_TAGS = new Set(
  [
    'a abbr address area article aside audio b base bdi bdo blockquote body br button canvas caption cite code col',
    'colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption figure footer form h1 h2',
    'h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link main map mark math menu',
    'meta meter nav noscript object ol optgroup option output p param picture pre progress q rp rt ruby s samp script',
    'section select small source span strong style sub summary sup table tbody td template textarea tfoot th thead',
    'time title tr track u ul var video wbr component slot animate circle clipPath defs desc ellipse filter g image',
    'line linearGradient marker mask metadata path pattern polygon polyline radialGradient rect set stop svg switch',
    'symbol text textPath tspan use view',
  ].flatMap((line) => line.split(' ')),
);

export const camelCase = (name: string): string =>
  name.replace(/-(\w)/g, (_, it: string) => it.toUpperCase());

function asInVue(tag: string): string[] {
  const name = camelCase(tag);
  return NATIVE_TAGS.has(tag) ? [] : [...new Set([name, name.charAt(0).toUpperCase() + name.slice(1)])];
}

const asInJsx = (tag: string): string[] => (/^[A-Z]|\./.test(tag) ? [tag] : []);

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
  namesOfTag: asInVue,
  // `v-focus` is the directive `vFocus`, and `:size` alone is short for `:size="size"`.
  nameOfAttribute: (name, hasValue) =>
    (hasValue ? undefined : /^(?:v-bind)?:([\w-]+)/.exec(name)?.[1]) ?? /^v-[\w-]+/.exec(name)?.[0],
  seesScripts: (attributes) => attributes.includes('setup'),
};

/** Code stands in single braces. `{/if}` holds no expression, and its slash starts no RegExp. */
export const WITH_BRACES: Markup = {
  openers: anyOf(VERBATIM, '(?<code>\\{(?!/\\w+\\s*\\}))'),
  expressions: 'script',
  hasBracedAttributes: true,
  namesOfTag: asInJsx,
  nameOfAttribute: (name, hasValue) =>
    (hasValue ? undefined : /^(?:bind|class|style):([\w$]+)(?!-|\w)/.exec(name)?.[1]) ??
    /^(?:use|transition|in|out|animate):([\w$.]+)/.exec(name)?.[1],
  seesScripts: () => true,
  hasStores: true,
};

export const WITH_FRONT_MATTER: Markup = {
  openers: anyOf(`(?<script>${FRONT_MATTER})`, VERBATIM, ATTRIBUTE_TEXT, '(?<code>\\{)'),
  expressions: 'jsx',
  hasBracedAttributes: true,
  namesOfTag: asInJsx,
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
  namesOfTag: asInJsx,
};
