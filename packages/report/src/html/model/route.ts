/** `reason` is the number of one of the gate's reasons, from 1. */
export type Filter = 'q' | 'rule' | 'tag' | 'project' | 'owner' | 'folder' | 'reason';
type Trend = 'split' | 'series' | 'from' | 'to' | 'forecast';
type Key = 'view' | 'theme' | 'file' | Filter | Trend | `${string}.sort` | `${string}.page`;

/** Everything the reader chose. It lives in the URL's hash and nowhere else. */
export type Route = { [key in Key]?: string };

/** Starts the ids of the tables that an opened file shows. */
export const IN_FILE = 'findings';

export function parseRoute(hash: string): Route {
  return Object.fromEntries(new URLSearchParams(hash.replace(/^#/, '')));
}

/** The hash after a change. Tables go back to their first page unless the change turns a page, or opens or closes a file. */
export function hashAfter(route: Route, change: Route): string {
  const isPage = (key: string): boolean => key.endsWith('.page');
  const keys = Object.keys(change);
  const keepsPages = keys.some(isPage) || keys.every((key) => key === 'file' || key === 'theme');
  const isKept = (key: string): boolean =>
    !isPage(key) ||
    (keepsPages && !(key.startsWith(IN_FILE) && 'file' in change && change.file !== route.file));
  const entries = Object.entries({ view: 'overview', ...route, ...change }).filter(
    (entry): entry is [string, string] => Boolean(entry[1]) && isKept(entry[0]),
  );
  return `#${new URLSearchParams(entries)}`;
}

export const NO_FILTERS: Route = { q: '', rule: '', tag: '', project: '', owner: '', folder: '', reason: '' };

export const filtersIn = (route: Route): Filter[] =>
  (Object.keys(NO_FILTERS) as Filter[]).filter((name) => route[name]);

export const hasFilters = (route: Route): boolean => filtersIn(route).length > 0;
