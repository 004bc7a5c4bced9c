import type { PathTest } from './globs';

export interface OwnersPattern {
  matches: PathTest;
  /** Pieces of text that every matching path has. */
  literals: string[];
}

const WILDCARDS: Record<string, string> = {
  '**/': '(?:.*/)?',
  '/**': '/.*',
  '**': '[^/]*',
  '*': '[^/]*',
  '?': '[^/]',
};

const GITHUB_TOKEN = /\\.|\*\*\/|\/\*\*$|\*\*|./gsu;
/** GitLab also has character classes, such as `[a-c]` and `[!x]`. To GitHub, a bracket is a plain character. */
const GITLAB_TOKEN = new RegExp(String.raw`\[(?:\\.|[^\]\\/])+\]|${GITHUB_TOKEN.source}`, 'gsu');

const plain = (token: string): string => token.replace(/^\\(?=.)/s, '');
const codeOf = (character: string): number => plain(character).codePointAt(0) as number;
const escaped = (character: string): string => `\\u{${codeOf(character).toString(16)}}`;

function characterClass(token: string): string {
  const [, negation, members = ''] = /^\[([!^]?)(.*)\]$/s.exec(token) ?? [];
  const source = members.replace(/(\\?.)(?:-(\\?.))?/gsu, (_, first: string, last: string = first) =>
    [escaped(first), escaped(last)].join(codeOf(first) < codeOf(last) ? '-' : ''),
  );
  return `(?!/)[${negation ? '^' : ''}${source}]`;
}

const wildcardOf = (token: string): string | undefined =>
  WILDCARDS[token] ?? (token.length > 1 && token.startsWith('[') ? characterClass(token) : undefined);

/** The path pattern of a line of CODEOWNERS. */
export function ownersPattern(pattern: string, isGitLab: boolean): OwnersPattern {
  const body = pattern.replace(/^\/|\/$/g, '');
  const tokens = body.match(isGitLab ? GITLAB_TOKEN : GITHUB_TOKEN) ?? [];
  const compile = (): RegExp => {
    // GitHub anchors a pattern with a slash inside it, as git does; GitLab only one that starts with a slash.
    const isAnchored = pattern.startsWith('/') || (!isGitLab && body.includes('/'));
    // `docs/*` owns the files in docs, not those in its subfolders.
    const end = body === '' ? '' : pattern.endsWith('/') ? '/' : pattern.endsWith('/*') ? '$' : '(?:/|$)';
    const source = tokens.map((token) => wildcardOf(token) ?? escaped(token)).join('');
    return new RegExp(`${isAnchored ? '^' : '(?:^|/)'}${source}${end}`, 'su');
  };
  let regex: RegExp | undefined;
  const text = tokens.map((token) => (wildcardOf(token) === undefined ? plain(token) : '\0')).join('');
  return { matches: (path) => (regex ??= compile()).test(path), literals: text.split('\0') };
}
