import type { Markup } from '../../markups';
import type { Block, Stretch } from '../source/block';
import { endOfCode, endOfInterpolation, endOfModuleCode } from './end-of-code';

/** Each expression that is never closed costs a scan to the end of the text. */
const MAX_UNCLOSED = 20;

const overwrite = (code: string): string => '_'.repeat(code.length);

function endOf(text: string, start: number, opener: string): number {
  if (opener === '{{') return endOfInterpolation(text, start);
  return endOfCode(text, start, opener.endsWith('(') ? ')' : opener.endsWith('=') ? ';' : '}');
}

/**
 * Overwrites the code in a template, whose `<`, `>` and quotes would be read as HTML. Offsets are kept.
 * `scripts` are the parts of Astro and MDX that can hold imports or JSX. `unclosed` has the rest of each
 * line on which an expression starts that never ends.
 */
export function maskExpressions(
  text: string,
  { openers, expressions }: Markup,
  hide: (code: string, isValue: boolean, start: number) => string = overwrite,
): { text: string; scripts: Block[]; unclosed: Stretch[] } {
  const scripts: Block[] = [];
  let masked = '';
  const unclosed: Stretch[] = [];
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
    else if (code && unclosed.length < MAX_UNCLOSED) {
      const end = endOf(text, after, code);
      const hasJsx = expressions === 'jsx' && /<[A-Za-z>]/.test(text.slice(after, end));
      if (end === -1) unclosed.push({ start: after, text: text.slice(after).split('\n', 1)[0] ?? '' });
      else mask(after, end, (it) => hide(it, text[at - 1] === '=', after), hasJsx ? 'Tsx' : undefined);
    }
  }
  return { text: masked + text.slice(masked.length), scripts, unclosed };
}
