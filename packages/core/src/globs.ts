import picomatch from 'picomatch/posix';

export type PathTest = (path: string) => boolean;

const compiled = new Map<string, RegExp>();

function compile(glob: string, dot: boolean): RegExp {
  const key = `${dot}${glob}`;
  let regex = compiled.get(key);
  // The `s` flag lets wildcards match a newline in a name.
  if (!regex) compiled.set(key, (regex = picomatch.makeRe(glob, { dot, flags: 's', posix: true })));
  return regex;
}

const tidy = (glob: string): string => glob.replace(/^(\.\/)+/, '').replace(/(^|\/)$/, '$1**');

function anyOf(globs: string[], folder: string, wholeFolders: boolean): PathTest {
  const patterns = globs
    .map(tidy)
    .flatMap((glob) => (wholeFolders && !glob.endsWith('**') ? [glob, `${glob}/**`] : glob));
  const regexes = patterns.map((glob) => compile(glob, wholeFolders));
  const skip = folder ? folder.length + 1 : 0;
  return (path) => {
    const relative = skip ? path.slice(skip) : path;
    for (const regex of regexes) if (regex.test(relative)) return true;
    return patterns.includes(relative);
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
