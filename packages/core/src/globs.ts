import picomatch from 'picomatch/posix';
import { inFolder, nameOf } from './paths';
import { recent } from './recent';

export type PathTest = (path: string) => boolean;

/** `*.{ts, tsx}` does not mean a name that ends in `. tsx`. */
const withoutListSpaces = (glob: string): string =>
  glob.replace(/\{[^{}]*,[^{}]*\}/g, (list) => list.replace(/(?<=[{,]) +| +(?=[,}])/g, ''));

// Web frameworks name files and folders with characters that mean something in a glob: `(shop)`, `[...slug]`.

const ESCAPED = /\\./.source;
/** Not an extglob such as `@(a)`, a choice such as `(a|b)`, or a part of a regular expression such as `(a)?`. */
const PARENTHESES = /(?<![@!+*?])\([^()|?*/\\[\]{}]+\)(?![?+])/.source;
const ONLY_PARAMETER = /\[\[(?:\.{3})?[\w=-]+\]\]|\[\.{3}[\w=-]+\]/.source;
const BRACKETS = /\[[^\]\\]*\]/.source;
const PART = new RegExp(`${ESCAPED}|${PARENTHESES}|(${ONLY_PARAMETER})|${BRACKETS}`, 'g');

const literal = (text: string): string => text.replace(/[()[\]]/g, '\\$&');

function isSet(brackets: string): boolean {
  return [...brackets.matchAll(/(\w)-(\w)/g)].every(([, from = '', to = '']) => from <= to);
}

/** Makes such names in a glob match themselves. A part that is also a useful glob keeps that meaning too. */
function escapeRouteNames(glob: string): string {
  return glob.replace(PART, (part, parameter: string | undefined, at: number) => {
    if (parameter) return literal(part);
    const either = `@(${part}|${literal(part)})`;
    if (part.startsWith('('))
      return /(^|[/)]|(^|\/)\{([^{}]*,)?)$/.test(glob.slice(0, at)) ? literal(part) : either;
    // picomatch itself reads `[id]` both ways, but not `[user-id]`.
    if (!/^\[\w{2,}(-\w{2,})+\]$/.test(part)) return part;
    return isSet(part) ? either : literal(part);
  });
}

// The `s` flag lets wildcards match a newline in a name.
const compile = (glob: string, dot: boolean): RegExp =>
  picomatch.makeRe(escapeRouteNames(withoutListSpaces(glob)), { dot, flags: 's', posix: true });

const tidy = (glob: string): string => glob.replace(/^(\.\/)+/, '').replace(/(^|\/)$/, '$1**');

/** A text that every match holds. It is empty for a glob with more than names, `*` and lists of names. */
function neededText(glob: string): string {
  const plain = glob.replace(/\{\w+(,\w+)+\}/g, '*');
  const names = /^[\w.*/-]*$/.test(plain) ? (plain.match(/\.?\w[\w-]*/g) ?? []) : [];
  return names.reduce((longest, name) => (name.length > longest.length ? name : longest), '');
}

const MAX_GLOBS = 2000;
const globTests = recent<PathTest>(MAX_GLOBS);

/** Many rules ask one glob about the same path in turn, so it keeps its last answer. */
function globTest(glob: string, dot: boolean): PathTest {
  return globTests(`${dot}${glob}`, () => {
    const needed = neededText(glob);
    let regex: RegExp | undefined;
    let lastPath: string | undefined;
    let answer = false;
    return (path) => {
      if (path !== lastPath)
        answer = path === glob || (path.includes(needed) && (regex ??= compile(glob, dot)).test(path));
      lastPath = path;
      return answer;
    };
  });
}

function anyOf(globs: string[], dot: boolean): PathTest {
  const tests = globs.map((glob) => globTest(glob, dot));
  return (path) => {
    for (const test of tests) if (test(path)) return true;
    return false;
  };
}

/** One way to read a list of globs. */
type Reading = (globs: string[]) => PathTest;

const withContents = (glob: string): string[] => (glob.endsWith('**') ? [glob] : [glob, `${glob}/**`]);

/** `src` and `libs/{a,b}` may name folders. `*.js` does not mean all that is in a folder `chart.js`. */
const endsInName = (glob: string): boolean => !/[*?]|!\(/.test(nameOf(glob));

/** What git, nx-debt and the package managers keep for themselves. */
const TOOLS_OWN = /(^|\/)\.((git|debt|yarn|yalc|npm|pnpm|pnpm-store|bun)\/|pnp\.)/;

const asShell: Reading = (globs) => anyOf(globs, false);

const asFolders: Reading = (globs) => anyOf(globs.flatMap(withContents), true);

const asSources: Reading = (written) => {
  const globs = written.flatMap((glob) => (endsInName(glob) ? withContents(glob) : glob));
  const matches = anyOf(globs, true);
  const spellsOutDots = asShell(globs);
  return (path) => matches(path) && (!TOOLS_OWN.test(path) || spellsOutDots(path));
};

const CAPITAL_EXTENSION = /\.[^./A-Z]*[A-Z][^./]*$/;
const lowerExtension = (path: string): string => path.replace(CAPITAL_EXTENSION, (it) => it.toLowerCase());

const inAnyCase =
  (read: Reading): Reading =>
  (globs) => {
    const matches = read([...new Set([...globs, ...globs.map(lowerExtension)])]);
    return (path) => matches(path) || (CAPITAL_EXTENSION.test(path) && matches(lowerExtension(path)));
  };

const isNegation = (glob: string): boolean => glob.startsWith('!') && !glob.startsWith('!(');

const positives = (globs: string[]): string[] => globs.filter((glob) => !isNegation(glob)).map(tidy);

/** In an `include`, negations alone mean all other files. */
const orAll = (globs: string[]): string[] =>
  globs.length > 0 && globs.every(isNegation) ? ['**', ...globs] : globs;

function pathTest(globs: string[], folder: string, read: Reading, readNegations: Reading): PathTest {
  const matches = read(positives(globs));
  const negations = globs.filter(isNegation).map((glob) => tidy(glob.slice(1)));
  const isTakenOut = negations.length > 0 ? readNegations(negations) : undefined;
  const skip = folder ? folder.length + 1 : 0;
  return (path) => {
    const relative = skip ? path.slice(skip) : path;
    return matches(relative) && !isTakenOut?.(relative);
  };
}

/** Tests paths inside `folder` against globs relative to it, as a shell does: wildcards skip dotfiles. */
export const including = (globs: string[], folder = ''): PathTest =>
  pathTest(orAll(globs), folder, asShell, asFolders);

/** Like `including`, but a glob also matches dotfiles and everything in a folder that it names. */
export const excluding = (globs: string[], folder = ''): PathTest =>
  pathTest(globs, folder, asFolders, asFolders);

/** What a config's `include` and `exclude` mean. */
export type GlobDialect = Record<'include' | 'exclude', (globs: string[], folder: string) => PathTest>;

export const COLLECTOR_GLOBS: GlobDialect = { include: including, exclude: excluding };

/** Wildcards enter dot folders, a folder's name means the folder, and an extension matches in any case. */
export const DEBT_GLOBS: GlobDialect = {
  include: (globs, folder) => pathTest(orAll(globs), folder, inAnyCase(asSources), inAnyCase(asFolders)),
  exclude: (globs, folder) => pathTest(globs, folder, inAnyCase(asFolders), inAnyCase(asFolders)),
};

function withoutLists(glob: string): string[] {
  const [, before, list, after] = /^(.*)(?<!\\)\{([^{}\\]*,[^{}\\]*)\}(.*)$/s.exec(glob) ?? [];
  return list?.split(',').flatMap((item) => withoutLists(`${before}${item}${after}`)) ?? [glob];
}

/** A group with a slash in it, or a `**` within a name, may span any number of folders. */
const SPANS_FOLDERS = /[([{][^)\]}]*\/|[^/]\*\*|\*\*[^/]/;

/**
 * The globs of an `include`, from the workspace root, as lists of names for `mayOverlap`.
 * A last name such as `package.json` could be a folder's, unless `namesFile` knows better.
 */
export const includedShapes = (
  globs: string[],
  folder: string,
  namesFile: (glob: string) => boolean,
): string[][] =>
  positives(orAll(globs))
    .flatMap((glob) => withoutLists(withoutListSpaces(glob)).map(tidy))
    .flatMap((glob) => (endsInName(glob) && !namesFile(glob) ? withContents(glob) : glob))
    .map((glob) =>
      inFolder(folder, SPANS_FOLDERS.test(glob) ? '**' : glob)
        .toLowerCase()
        .split('/'),
    );

/** The plain text at the start and at the end of a name. A sign such as `?` or `+` may make its neighbour optional. */
const PLAIN_START = /^[\w.-]*(?![?+])/;
const PLAIN_END = /[\w.-]*$/;

function mayBeOneName(a: string, b: string): boolean {
  const [startA = '', startB = ''] = [a, b].map((name) => PLAIN_START.exec(name)?.[0]);
  const [endA = '', endB = ''] = [a, b].map((name) => PLAIN_END.exec(name)?.[0]);
  if (startA === a && startB === b) return a === b;
  return (
    (startA.startsWith(startB) || startB.startsWith(startA)) && (endA.endsWith(endB) || endB.endsWith(endA))
  );
}

/** False only if no path can have both shapes, such as `api/**` and `web/**`, or `*.py` and `*.ts`. */
export function mayOverlap(a: string[], b: string[]): boolean {
  const [first, ...rest] = a;
  const [other, ...others] = b;
  if (first === undefined || other === undefined) return [...a, ...b].every((name) => name === '**');
  if (first === '**' || other === '**') return mayOverlap(rest, b) || mayOverlap(a, others);
  return mayBeOneName(first, other) && mayOverlap(rest, others);
}
