import picomatch from 'picomatch/posix';
import { recent } from './recent';
import { escapeRouteNames } from './route-names';

export type PathTest = (path: string) => boolean;

/** `*.{ts, tsx}` does not mean a name that ends in `. tsx`. */
const withoutListSpaces = (glob: string): string =>
  glob.replace(/\{[^{}]*,[^{}]*\}/g, (list) => list.replace(/(?<=[{,]) +| +(?=[,}])/g, ''));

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

function anyOf(globs: string[], folder: string, wholeFolders: boolean): PathTest {
  const tests = globs
    .map(tidy)
    .flatMap((glob) => (wholeFolders && !glob.endsWith('**') ? [glob, `${glob}/**`] : glob))
    .map((glob) => globTest(glob, wholeFolders));
  const skip = folder ? folder.length + 1 : 0;
  return (path) => {
    const relative = skip ? path.slice(skip) : path;
    for (const test of tests) if (test(relative)) return true;
    return false;
  };
}

function withNegations(globs: string[], folder: string, wholeFolders: boolean): PathTest {
  const isNegation = (glob: string): boolean => glob.startsWith('!') && !glob.startsWith('!(');
  const positive = globs.filter((glob) => !isNegation(glob));
  const negative = globs.filter(isNegation).map((glob) => glob.slice(1));
  if (negative.length === 0) return anyOf(positive, folder, wholeFolders);
  const matches = anyOf(positive.length > 0 || wholeFolders ? positive : ['**'], folder, wholeFolders);
  const isTakenOut = anyOf(negative, folder, true);
  return (path) => matches(path) && !isTakenOut(path);
}

/** Tests paths inside `folder` against globs relative to it. Wildcards skip dotfiles. */
export const including = (globs: string[], folder = ''): PathTest => withNegations(globs, folder, false);

/** Like `including`, but a glob also matches dotfiles and everything in a folder that it names. */
export const excluding = (globs: string[], folder = ''): PathTest => withNegations(globs, folder, true);
