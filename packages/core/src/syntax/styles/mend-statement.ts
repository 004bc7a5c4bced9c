import { recent } from '../../recent';
import { faultsIn, parse } from '../source/parse';
import type { Statement } from './read-statements';
import { asName, disguise } from './stand-ins';
import { COMMENT, STRING, URL } from './tokens';

type Place = Pick<Statement, 'kind' | 'hasBlock' | 'isNested'>;

const MAX_VERDICTS = 5000;
const verdicts = recent<boolean>(MAX_VERDICTS);

export const isCss = (text: string): boolean => faultsIn(parse('Css', text)).length === 0;

/** A stylesheet that holds the statement alone. */
export function alone(text: string, { kind, hasBlock, isNested }: Place): string {
  if (kind === 'keyframe' || kind === 'keyframes') return '';
  const statement = text + (hasBlock ? '{a{}}' : ';');
  return isNested ? `a{${statement}}` : statement;
}

function fits(text: string, place: Place): boolean {
  const stylesheet = alone(text, place);
  return verdicts(stylesheet, () => isCss(stylesheet));
}

const VALUE_TOKEN = new RegExp(
  [
    `(${URL})`,
    `(${STRING}|${COMMENT}|\\s+|#[\\da-fA-F]{3,8}\\b|(?<![\\w.])\\d*\\.?\\d+(?:%|[a-z]+)?|!important\\s*$)`,
    /(?:[A-Za-z_\xa0-\xff-][\w\xa0-\xff-]*)?\(|[\w-]+|[^]/.source,
  ].join('|'),
  'g',
);
const COMMA_WITHOUT_VALUE = new RegExp(`(?:\\s|${COMMENT})*(?:[,)]|!important|$)`, 'y');

/** Keeps a value's strings, colours, numbers and calls, and disguises what stands between them. */
function mendValue(value: string): string {
  const isCall: boolean[] = [];
  return value.replace(
    VALUE_TOKEN,
    (token, url: string | undefined, kept: string | undefined, at: number) => {
      if (url) return `url(${asName(url.slice(4, -1))})`;
      if (kept) return token;
      if (token.endsWith('(')) isCall.push(token !== '(');
      COMMA_WITHOUT_VALUE.lastIndex = at + 1;
      const isKept =
        (token.endsWith('(') && isCall.at(-1)) ||
        (token === ')' && isCall.pop()) ||
        (token === ',' && !COMMA_WITHOUT_VALUE.test(value));
      return isKept ? token : token === '-' ? asName(token) : disguise(token);
    },
  );
}

function* declarations(text: string): Generator<string> {
  const [, name = '', colon = '', value = '', flag = ''] =
    /^([^:]*?)(\s*:\s*)([^]*?)(!\s*important)?$/i.exec(text) ?? [];
  const important = flag && '!important'.padEnd(flag.length);
  const start = asName(name) + colon;
  yield start + value + important;
  yield start + mendValue(value + important);
  yield start + asName(value) + important;
  // The grammar wants a value, which a custom property may lack.
  yield `${asName(text).slice(0, -2)}:_`;
}

const SELECTOR_TERM = new RegExp(
  `${COMMENT}|((?:${STRING}|\\((?:[^()]|\\([^()]*\\))*\\)|\\[[^\\]]*\\]|[^\\s,])+)`,
  'g',
);

function* selectors(text: string, place: Place): Generator<string> {
  // Only a letter or a `*` can start a part after a space, so that stands for a lone `&` or a last combinator.
  const named = text.replace(/(?<=\s)(&(?=[\s,]|$)|[>+~]$)/g, '*').replace(/[&@]/g, disguise);
  yield named;
  yield named.replace(SELECTOR_TERM, (token, term?: string) =>
    !term || fits(term, place) ? token : asName(token),
  );
  yield asName(text);
}

const FIRST_STRING = new RegExp(`^(?:${STRING}|${URL})`);

function* atRules(text: string): Generator<string> {
  // A call of a Less mixin, such as `.rounded(4px)`, becomes `@rounded(4px)`.
  const call = text.startsWith('@') ? text : `@${text.slice(1)}`;
  const [start = ''] = /^@[A-Za-z_-]+\s*/.exec(call) ?? [];
  const keyword = start.replace(/keyframes\b/, 'keyframe_');
  const rest = call.slice(start.length);
  const [first = ''] = FIRST_STRING.exec(rest) ?? [];
  yield keyword + rest;
  yield keyword + mendValue(rest);
  yield keyword + first + asName(rest.slice(first.length));
  yield keyword + asName(rest);
  yield `@_${asName(text.slice(2))}`;
}

/** The statement in the form nearest to its own that the CSS grammar reads, at the same length. */
export function mendStatement(text: string, place: Place): string {
  if (fits(text, place)) return text;
  const forms =
    place.kind === 'declaration'
      ? declarations(text)
      : place.kind === 'selector'
        ? selectors(text, place)
        : atRules(text);
  for (const form of forms) if (form.length === text.length && fits(form, place)) return form;
  return text;
}
