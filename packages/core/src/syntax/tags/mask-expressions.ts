import type { Block } from '../source/blocks';
import { endOfCode, endOfInterpolation, endOfModuleCode } from './end-of-code';

/** `html` covers Angular and template engines; `inline` is `html` inside a string of a script. */
export type Dialect = 'html' | 'inline' | 'vue' | 'svelte' | 'astro' | 'mdx';

const VERBATIM = /<!--[^]*?(?:-->|$)|<(?<raw>script|style)(?=[\s>])(?![^<>]*\/>)[^]*?(?:<\/\k<raw>|$)/.source;
const HTML = /\{\{|@(?:if|else if|for|switch|case|defer)\s*\(|@let\s+[\w$]+\s*=/.source;
const TAG = /<[A-Za-z](?:=\s*(?:"[^"]*"|'[^']*')|[^<>])*>/.source;
/** A value in quotes holds no expression. */
const ATTRIBUTE_TEXT = /=(?<=\w=)(?:"[^"\n]*"|'[^'\n]*')/.source;
const FRONT_MATTER = /^\s*---[ \t]*\n(?:[^]*?\n)??---/.source;
const FENCE =
  /(?<![^\n])[ \t>]*(?:[-*+] +|\d+[.)] +)?(?:(?<ticks>`{3,})[^`\n]*|(?<tildes>~{3,}).*)(?=\n)[^]*?(?:\n[ \t>]*\k<ticks>\k<tildes>[`~]*[ \t]*(?![^\n])|$)/
    .source;
const CODE_SPAN = /(?<!`)(?<span>`+)(?!`)(?:[^\n]|\n(?![ \t]*\n))*?(?<!`)\k<span>(?!`)/.source;
const MODULE_CODE = /(?<=^|\n[ \t]*\n|---\n|>\n)(?=(?:import|export)[ {*])/.source;

const OPENERS: Record<Dialect, RegExp> = {
  html: new RegExp(`${VERBATIM}|(?<code>${HTML})`, 'g'),
  inline: new RegExp(`${VERBATIM}|(?<code>${HTML}|\\$\\{)`, 'g'),
  // Vue has no interpolation inside a tag.
  vue: new RegExp(`${VERBATIM}|${TAG}|(?<code>\\{\\{)`, 'g'),
  // `{/if}` holds no expression, and its slash starts no RegExp.
  svelte: new RegExp(`${VERBATIM}|(?<code>\\{(?!/\\w+\\s*\\}))`, 'g'),
  astro: new RegExp(`(?<script>${FRONT_MATTER})|${VERBATIM}|${ATTRIBUTE_TEXT}|(?<code>\\{)`, 'g'),
  mdx: new RegExp(
    `(?<sample>${FRONT_MATTER}|${FENCE}|${CODE_SPAN}|\\\\[<{\`])|(?<module>${MODULE_CODE})|<!--[^]*?-->|${ATTRIBUTE_TEXT}|(?<code>\\{)`,
    'g',
  ),
};

/** Each expression that is never closed costs a scan to the end of the text. */
const MAX_UNCLOSED = 20;

const overwrite = (code: string): string => '_'.repeat(code.length);

function endOf(text: string, start: number, opener: string): number {
  if (opener === '{{') return endOfInterpolation(text, start);
  return endOfCode(text, start, opener.endsWith('(') ? ')' : opener.endsWith('=') ? ';' : '}');
}

/**
 * Overwrites the code in a template, whose `<`, `>` and quotes would be read as HTML. Offsets are kept.
 * `scripts` are the parts of Astro and MDX that can hold imports or JSX.
 */
export function maskExpressions(
  text: string,
  dialect: Dialect,
  hide: (code: string, isValue: boolean, start: number) => string = overwrite,
): { text: string; scripts: Block[] } {
  const openers = OPENERS[dialect];
  const scripts: Block[] = [];
  let masked = '';
  let unclosed = 0;
  const mask = (
    start: number,
    end: number,
    replace: (code: string) => string,
    grammar?: Block['grammar'],
  ): void => {
    const code = text.slice(start, end);
    if (grammar) scripts.push({ grammar, start, text: code });
    masked += text.slice(masked.length, start) + replace(code);
    openers.lastIndex = end;
  };
  openers.lastIndex = 0;
  for (let match = openers.exec(text); match; match = openers.exec(text)) {
    const { script, sample, module, code } = match.groups ?? {};
    const [at, after] = [match.index, openers.lastIndex];
    if (script) mask(text.indexOf('---') + 3, after - 3, overwrite, 'TypeScript');
    else if (sample) mask(at, after, overwrite);
    else if (module !== undefined) mask(at, endOfModuleCode(text, at), overwrite, 'Tsx');
    else if (code && unclosed < MAX_UNCLOSED) {
      const end = endOf(text, after, code);
      const hasJsx = (dialect === 'astro' || dialect === 'mdx') && /<[A-Za-z>]/.test(text.slice(after, end));
      if (end === -1) unclosed++;
      else mask(after, end, (it) => hide(it, text[at - 1] === '=', after), hasJsx ? 'Tsx' : undefined);
    }
  }
  return { text: masked + text.slice(masked.length), scripts };
}
