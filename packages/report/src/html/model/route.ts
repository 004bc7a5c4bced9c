type Filter = 'q' | 'rule' | 'tag' | 'project' | 'owner' | 'folder';
type Trend = 'split' | 'series' | 'from' | 'to' | 'forecast';
type Key = 'view' | 'theme' | 'file' | Filter | Trend | `${string}.sort` | `${string}.page`;

/** Everything the reader chose. It lives in the URL's hash and nowhere else. */
export type Route = { [key in Key]?: string };

export function parseRoute(hash: string): Route {
  return Object.fromEntries(new URLSearchParams(hash.replace(/^#/, '')));
}

/** The hash after a change. Tables go back to their first page unless the change is a page turn. */
export function hashAfter(route: Route, change: Route): string {
  const isPage = (key: string): boolean => key.endsWith('.page');
  const turnsPage = Object.keys(change).some(isPage);
  const entries = Object.entries({ view: 'overview', ...route, ...change }).filter(
    (entry): entry is [string, string] => Boolean(entry[1]) && (turnsPage || !isPage(entry[0])),
  );
  return `#${new URLSearchParams(entries)}`;
}

export const NO_FILTERS: Route = { q: '', rule: '', tag: '', project: '', owner: '', folder: '' };

export function hasFilters(route: Route): boolean {
  return Object.keys(NO_FILTERS).some((key) => route[key as Filter]);
}
