import type { Span, TextPattern } from './helper-types';
import { type Locate, locateText } from './locate-text';
import { neededTexts } from './needed-texts';

/** Gives where something occurs, without overlaps, up to `most` times. */
type Search = (content: string, most?: number) => Span[];

export function regexSearch({ source, flags }: RegExp): Search {
  // A private global copy, so that the user's RegExp keeps no state and needs no `g`.
  const regex = new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
  const needed = neededTexts(source, flags)?.map(locateText);
  return (content, most = Infinity) => {
    const spans: Span[] = [];
    if (needed && !needed.some((locate) => locate(content, 0) !== -1)) return spans;
    regex.lastIndex = 0;
    for (let match = regex.exec(content); match; match = regex.exec(content)) {
      if (spans.push({ offset: match.index, end: regex.lastIndex }) >= most) break;
      if (match[0] === '') regex.lastIndex += (content.codePointAt(regex.lastIndex) ?? 0) > 0xffff ? 2 : 1;
    }
    return spans;
  };
}

/** A rule may build a new pattern for each file, so there is a limit. It is far above what a config spells out. */
const MAX_SEARCHES = 10_000;
/** By source, since a literal in a rule is a new object on each call. */
const searches = new Map<string, { flags: string; search: Search }>();

function searchFor(regex: RegExp): Search {
  const { source, flags } = regex;
  let known = searches.get(source);
  if (known?.flags !== flags) {
    if (searches.size >= MAX_SEARCHES) searches.clear();
    searches.set(source, (known = { flags, search: regexSearch(regex) }));
  }
  return known.search;
}

const locators = new Map<string, Locate>();

function locatorFor(text: string): Locate {
  let locate = locators.get(text);
  if (!locate) {
    if (locators.size >= MAX_SEARCHES) locators.clear();
    locators.set(text, (locate = locateText(text)));
  }
  return locate;
}

/** Where a pattern occurs, without overlaps, up to `most` times. */
export function findText(content: string, pattern: TextPattern, most = Infinity): Span[] {
  if (typeof pattern === 'string' && pattern !== '') {
    const spans: Span[] = [];
    const locate = locatorFor(pattern);
    for (let at = locate(content, 0); at !== -1; at = locate(content, at + pattern.length)) {
      if (spans.push({ offset: at, end: at + pattern.length }) >= most) break;
    }
    return spans;
  }
  if (typeof pattern !== 'object' || typeof pattern?.source !== 'string') {
    throw new TypeError(
      `a pattern must be a RegExp or a string that is not empty, got ${JSON.stringify(pattern)}`,
    );
  }
  return searchFor(pattern)(content, most);
}
