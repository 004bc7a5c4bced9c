import { byText, groupBy } from '../collections';
import type { Ruleset } from '../config/ruleset';
import { someOf } from '../some-of';
import { didYouMean } from '../suggest';

/** Something in a file that may deserve a warning. It is cached with the file's matches, so it holds no path. */
export type Notice =
  /** These rules might have matched in a part that could not be parsed; `line` is the first such place. */
  | { kind: 'unparsed'; line: number; rules: string[] }
  /** An ignore comment names rules that did not run on the file, or none. They may be known all the same. */
  | { kind: 'ignore'; line: number; rules: string[] }
  /** The file is not UTF-8, so these rules saw other characters than were meant; `line` has the first. */
  | { kind: 'misread'; line: number; rules: string[] };

type Located = Notice & { path: string };

const MAX_PLACES = 3;
const MAX_IGNORE_WARNINGS = 10;

function placesOf(notices: Located[]): string {
  const places = [...new Set(notices.map(({ path, line }) => `${path}:${line}`))];
  return someOf(places, MAX_PLACES);
}

function unparsedWarnings(notices: Located[]): string[] {
  if (notices.length === 0) return [];
  const rules = [...new Set(notices.flatMap((notice) => notice.rules))].join(', ');
  return [`Some code could not be parsed, so ${rules} may have missed findings at ${placesOf(notices)}.`];
}

function misreadWarnings(notices: Located[]): string[] {
  if (notices.length === 0) return [];
  return [`${placesOf(notices)}: not valid UTF-8, so letters beyond ASCII are misread. Save as UTF-8.`];
}

function ignoreWarnings(notices: Located[], { scopes }: Ruleset): string[] {
  if (notices.length === 0) return [];
  const known = new Set(scopes.flatMap(({ drafts }) => [...drafts.keys()]));
  const unknownIn = ({ rules }: Notice): string | undefined =>
    rules.length === 0 ? '' : rules.find((id) => !known.has(id));
  const groups = [...groupBy(notices, unknownIn)].filter(([id]) => id !== undefined);
  const warnings = groups.slice(0, MAX_IGNORE_WARNINGS).map(([id, group]) => {
    const hint = (id && didYouMean(id, [...known])) || ' Write "debt-ignore-next-line RULE -- reason".';
    const problem = id ? `names "${id}", which is no rule` : 'names no rule';
    return `${placesOf(group)}: the ignore comment ${problem}.${hint}`;
  });
  const rest = groups.slice(MAX_IGNORE_WARNINGS).flatMap(([, group]) => group);
  return rest.length > 0 ? [...warnings, `${placesOf(rest)}: more ignore comments name no rule.`] : warnings;
}

/** The warnings for the notices of many files: a few lines, however many files there are. */
export function describeNotices(files: [path: string, notices: Notice[]][], ruleset: Ruleset): string[] {
  const located = files
    .flatMap(([path, notices]) => notices.map((notice) => ({ ...notice, path })))
    .sort((a, b) => byText(a.path, b.path) || a.line - b.line);
  const byKind = groupBy(located, ({ kind }) => kind);
  return [
    ...misreadWarnings(byKind.get('misread') ?? []),
    ...unparsedWarnings(byKind.get('unparsed') ?? []),
    ...ignoreWarnings(byKind.get('ignore') ?? [], ruleset),
  ];
}
